// SPDX-License-Identifier: GPL-3.0-or-later
// The outside vectors for single steps of the 5G and LTE chains, which no SPEC reaches.

#include "support.h"

#include "standards/lte/rate_matching.h"
#include "standards/nr/base_graphs.h"
#include "standards/nr/rate_matching.h"

#include <sstream>

namespace gr::softfec {
namespace {

/// A line of JSON with no spaces and no nesting.
struct test_vector {
    std::string line;

    std::string text(const std::string& key) const
    {
        const size_t first =
            line.find_first_not_of('"', line.find('"' + key + "\":") + key.size() + 3);
        return line.substr(first, line.find_first_of("\",}", first) - first);
    }

    size_t operator[](const std::string& key) const { return std::stoul(text(key)); }

    bit_string bits(const std::string& key, size_t count) const
    {
        const std::string digits = text(key);
        bit_string result;
        for (size_t i = 0; i < count; ++i)
            result.push_back(std::stoi(digits.substr(i / 4, 1), nullptr, 16) >> (3 - i % 4) & 1);
        return result;
    }

    bit_string in() const { return bits("in", (*this)["k"]); }
    bit_string out() const { return bits("out", (*this)["n"]); }
};

class cellular_vectors : public with_test_data
{
protected:
    static std::vector<test_vector> of_kind(const std::string& kind,
                                            const std::vector<std::string>& files)
    {
        std::vector<test_vector> found;
        for (const std::string& file : files) {
            std::istringstream lines(read(file + ".jsonl"));
            for (test_vector one; std::getline(lines, one.line);)
                if (one.text("kind") == kind)
                    found.push_back(one);
        }
        return found;
    }

    static bit_string encoded(encoder& coder, const bit_string& message)
    {
        EXPECT_EQ(coder.k(), message.size());
        bit_string word(coder.n());
        coder.encode(message.data(), 1, word.data());
        return word;
    }

    static void expect_sent(const test_vector& one, const bit_string& word,
                            const cellular::circular_buffer& buffer, size_t ways)
    {
        bit_string selected(one["n"]);
        buffer.in_runs(one["rv"], selected.size(), [&](size_t item, size_t place, size_t count) {
            std::copy_n(&word[place], count, &selected[item]);
        });
        bit_string sent(selected.size());
        cellular::interleave(selected.data(), selected.size(), ways, sent.data());
        EXPECT_EQ(sent, one.out()) << one.text("id");
    }

    static void expect_sent_by_nr(const test_vector& one, const bit_string& word)
    {
        expect_sent(
            one, word,
            nr::buffer_of(static_cast<int>(one["bg"]), one["z"], one["filler"], one["nref"]),
            one["qm"]);
    }
};

TEST_F(cellular_vectors, crcs)
{
    const auto listed = of_kind("crc", {"nr/crc"});
    ASSERT_EQ(listed.size(), 3U);
    for (const test_vector& one : listed) {
        bit_string bits = one.in();
        bits.resize(one["n"]);
        (one.text("crc") == "16"    ? cellular::crc16()
         : one.text("crc") == "24A" ? cellular::crc24a()
                                    : cellular::crc24b())
            .append(bits.data(), one["k"]);
        EXPECT_EQ(bits, one.out());
    }
}

TEST_F(cellular_vectors, nr_code_blocks)
{
    const auto listed =
        of_kind("block", {"nr/codewords_matlab", "nr/codewords_srsran", "nr/blocks_dpdk"});
    ASSERT_EQ(listed.size(), 209U);
    for (const test_vector& one : listed) {
        const ldpc::code code =
            nr::block_code(static_cast<int>(one["bg"]), one["z"], one["filler"], SIZE_MAX, "nr");
        expect_sent_by_nr(one, encoded(*make_encoder(code), one.in()));
    }
}

TEST_F(cellular_vectors, nr_rate_matching)
{
    const auto listed = of_kind("rate_match", {"nr/rate_matching_srsran"});
    ASSERT_EQ(listed.size(), 200U);
    for (const test_vector& one : listed)
        expect_sent_by_nr(one, one.in());
}

TEST_F(cellular_vectors, lte_code_blocks)
{
    const auto listed = of_kind("block", {"lte/blocks_dpdk"});
    ASSERT_EQ(listed.size(), 5U);
    for (const test_vector& one : listed) {
        const lte::buffered_code block(one["k"], 0, one["ncb"]);
        expect_sent(one, encoded(*make_encoder(block.code), one.in()), block.buffer, 1);
    }
}

} // namespace
} // namespace gr::softfec
