id: softfec_turbo_decoder_pdu
label: Turbo PDU Decoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'None'
-   id: max_iterations
    label: Max Iterations
    dtype: int
    default: '10'
-   id: soft_output
    label: Soft Output
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part

inputs:
-   id: in
    domain: message

outputs:
-   id: out
    domain: message
    optional: true

asserts:
- ${ 1 <= max_iterations <= 1000 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.turbo_decoder_pdu(${code} or softfec.turbo_code(), max_iterations=${max_iterations},
            soft_output=${soft_output})

documentation: |-
    Decodes PDUs of true log-likelihood ratios. Positive means 1. Code is a Turbo Code variable, or
    None for the default one.

file_format: 1
