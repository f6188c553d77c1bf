id: softfec_encoder_pdu
label: PDU Encoder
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

inputs:
-   id: in
    domain: message

outputs:
-   id: out
    domain: message
    optional: true

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.encoder_pdu(${code}, ${packed}, other_codes=${other_codes})

cpp_templates:
    includes: ['#include <gnuradio/softfec/any_code.h>', '#include <gnuradio/softfec/blocks/pdu_coding.h>']
    declarations: softfec::pdu_coder::sptr ${id};
    make: |-
        <% import json %>\
        {
            std::vector<std::shared_ptr<softfec::encoder>> coders;
            for (const auto& each : std::vector<softfec::any_code>{${code}, ${other_codes.strip('[]() ')}})
                coders.push_back(softfec::make_encoder(each));
            softfec::coding_options options;
            options.packed = ${str(bool(packed())).lower()};
            this->${id} = softfec::pdu_coder::make_encoder_with(coders, options);
        }
    translations:
        "'": '"'
    link: ['gnuradio::gnuradio-softfec']
    packages: ['gnuradio-softfec']

documentation: |-
    Encodes PDUs that hold whole frames: a bit in each byte, or eight if they are packed.
    Code is a Code variable, or a quoted SPEC; `softfec code list` shows them all.

    The metadata entry "code" selects one of Other Codes by name.

file_format: 1
