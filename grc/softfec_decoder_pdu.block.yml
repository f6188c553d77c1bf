id: softfec_decoder_pdu
label: PDU Decoder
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
-   id: soft
    label: Soft Bits
    dtype: enum
    default: float
    options: [float, int8, uint8]
    option_labels: [Floats, Signed bytes, Unsigned bytes around 128]
-   id: packed
    label: Packed Message
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
-   id: soft_output
    label: Soft Output
    dtype: bool
    default: 'False'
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
        softfec.decoder_pdu(${code}, ${packed}, soft='${soft}', settings=${settings},
            soft_output=${soft_output}, corrected_bits=${corrected_bits}, other_codes=${other_codes})

cpp_templates:
    includes: ['#include <gnuradio/softfec/any_code.h>', '#include <gnuradio/softfec/blocks/pdu_coding.h>']
    declarations: softfec::pdu_coder::sptr ${id};
    make: |-
        <% import json %>\
        {
            std::vector<std::shared_ptr<softfec::decoder>> coders;
            for (const auto& each : std::vector<softfec::any_code>{${code}, ${other_codes.strip('[]() ')}})
                coders.push_back(softfec::make_decoder(each, ${json.dumps(settings())}));
            softfec::coding_options options;
            options.soft = softfec::parse_soft_format("${soft}");
            options.packed = ${str(bool(packed())).lower()};
            options.soft_output = ${str(bool(soft_output())).lower()};
            options.corrected_bits = ${str(bool(corrected_bits())).lower()};
            this->${id} = softfec::pdu_coder::make_decoder_with(coders, options);
        }
    translations:
        "'": '"'
    link: ['gnuradio::gnuradio-softfec']
    packages: ['gnuradio-softfec']

documentation: |-
    Decodes PDUs that hold whole frames of soft bits. Positive means 1.
    Code is a Code variable, or a quoted SPEC; `softfec code list` shows them all.
    Settings are written as rule=nms,max_iterations=10. One that the decoder cannot use is refused.

    The metadata gains "iterations" and "checks_hold".
    The metadata entry "code" selects one of Other Codes by name.

file_format: 1
