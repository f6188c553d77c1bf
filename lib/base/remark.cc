// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/remark.h"

#include <iostream>

namespace gr::softfec {
namespace {

void (*current_listener)(const std::string&) = [](const std::string& text) {
    std::cerr << "softfec: " << text << '\n';
};

} // namespace

void send_remarks_to(void (*listener)(const std::string& text))
{
    current_listener = listener;
}

void make_remark(const std::string& text)
{
    current_listener(text);
}

} // namespace gr::softfec
