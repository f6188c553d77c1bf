id: softfec_encoder_bb
label: Encoder
category: '[SoftFEC]/Codes'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-1944-1/2"'
-   id: packed
    label: Packed Message
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
-   id: other_codes
    label: Other Codes
    dtype: raw
    default: '[]'
    hide: part
-   id: length_key
    label: Length Tag Key
    dtype: string
    default: packet_len
    hide: part

inputs:
-   label: bits
    domain: stream
    dtype: byte

outputs:
-   label: coded
    domain: stream
    dtype: byte

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.encoder_bb(${code}, ${packed}, other_codes=${other_codes},
            length_key=${length_key})

cpp_templates:
    includes: ['#include <gnuradio/softfec/any_code.h>', '#include <gnuradio/softfec/blocks/coding.h>']
    declarations: softfec::encoder_bb::sptr ${id};
    make: |-
        <% import json %>\
        {
            std::vector<std::shared_ptr<softfec::encoder>> coders;
            for (const auto& each : std::vector<softfec::any_code>{${code}, ${other_codes.strip('[]() ')}})
                coders.push_back(softfec::make_encoder(each));
            softfec::coding_options options;
            options.packed = ${str(bool(packed())).lower()};
            options.length_key = ${json.dumps(length_key())};
            this->${id} = softfec::encoder_bb::make_with(coders, options);
        }
    translations:
        "'": '"'
    link: ['gnuradio::gnuradio-softfec']
    packages: ['gnuradio-softfec']

documentation: |-
    Turns k message bits into n code bits, a bit in each byte. A packed message has eight a byte.
    Code is a Code variable, or a quoted SPEC; `softfec code list` shows them all.

    A "frame_start" tag starts a new frame. A "code" tag also switches to one of Other Codes by name.

file_format: 1
