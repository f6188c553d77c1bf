// SPDX-License-Identifier: GPL-3.0-or-later
#include "target.h"

#include "base/remark.h"

#include <gnuradio/softfec/ldpc/decoder.h>
#include <gnuradio/softfec/ldpc/matrix_file.h>
#include <gnuradio/softfec/nonbinary/decoder.h>
#include <gnuradio/softfec/nonbinary/matrix_file.h>

#include <optional>
#include <stdexcept>

namespace {

/// Larger codes are only read, which keeps the search quick.
constexpr size_t most_columns = 2000;

template <class Code, class Format>
void try_code(Code (*parse)(std::string, const std::string&), Format format,
              const std::string& bytes)
{
    std::optional<Code> code;
    try {
        code = parse(bytes, "input");
    } catch (const std::invalid_argument& mistake) {
        require(std::strstr(mistake.what(), "input") != nullptr, "a refusal names the file");
        return;
    }
    if (code->matrix().columns() > most_columns)
        return;
    const std::string text = to_text(*code, format);
    require(to_text(parse(text, "saved"), format) == text, "a saved code reads as it was");

    const std::vector<uint8_t> message(code->k(), 1);
    std::vector<uint8_t> word(code->n());
    make_encoder(*code)->encode(message.data(), 1, word.data());
    std::vector<float> soft_bits(word.size());
    for (size_t i = 0; i < word.size(); ++i)
        soft_bits[i] = word[i] != 0 ? 9 : -9;
    std::vector<uint8_t> decoded(message.size());
    make_decoder(*code)->decode(soft_bits.data(), 1, {decoded.data()});
    if (code->n() >= code->matrix().columns())
        require(decoded == message, "with nothing punctured, a clean word gives its message");
}

} // namespace

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace gr::softfec;
    send_remarks_to([](const std::string& /*text*/) {});
    const std::string bytes(data, data + size);
    try_code(ldpc::parse_code, ldpc::matrix_format::alist, bytes);
    try_code(nonbinary::parse_code, nonbinary::matrix_format::full, bytes);
    return 0;
}
