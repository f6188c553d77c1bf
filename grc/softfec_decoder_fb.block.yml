id: softfec_decoder_fb
label: Decoder
category: '[SoftFEC]/Codes'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-1944-1/2"'
-   id: settings
    label: Settings
    dtype: string
    default: ''
-   id: packed
    label: Packed Message
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
-   id: status_tags
    label: Status Tags
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part
-   id: corrected_bits
    label: Count Corrected Bits
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part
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
-   label: soft
    domain: stream
    dtype: float

outputs:
-   label: bits
    domain: stream
    dtype: byte
-   label: soft_bits
    domain: stream
    dtype: float
    optional: true
    hide: ${ packed }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.decoder_fb(${code}, packed=${packed}, settings=${settings},
            status_tags=${status_tags}, corrected_bits=${corrected_bits}, other_codes=${other_codes},
            length_key=${length_key})

cpp_templates:
    includes: ['#include <gnuradio/softfec/any_code.h>', '#include <gnuradio/softfec/blocks/coding.h>']
    declarations: softfec::decoder_fb::sptr ${id};
    make: |-
        <% import json %>\
        {
            std::vector<std::shared_ptr<softfec::decoder>> coders;
            for (const auto& each : std::vector<softfec::any_code>{${code}, ${other_codes.strip('[]() ')}})
                coders.push_back(softfec::make_decoder(each, ${json.dumps(settings())}));
            softfec::coding_options options;
            options.packed = ${str(bool(packed())).lower()};
            options.status_tags = ${str(bool(status_tags())).lower()};
            options.corrected_bits = ${str(bool(corrected_bits())).lower()};
            options.length_key = ${json.dumps(length_key())};
            this->${id} = softfec::decoder_fb::make_with(coders, options);
        }
    translations:
        "'": '"'
    link: ['gnuradio::gnuradio-softfec']
    packages: ['gnuradio-softfec']

documentation: |-
    Turns n soft bits into k message bits. Positive means 1. A packed message has eight bits a byte.
    Code is a Code variable, or a quoted SPEC; `softfec code list` shows them all.
    Settings are written as rule=nms,max_iterations=10. One that the decoder cannot use is refused.

    Each frame is tagged "iterations" and "checks_hold". Not every decoder has soft output.
    A "frame_start" tag starts a new frame. A "code" tag also switches to one of Other Codes by name.

file_format: 1
