id: softfec_turbo_decoder_fb
label: Turbo Decoder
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
-   id: status_tags
    label: Status Tags
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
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

asserts:
- ${ 1 <= max_iterations <= 1000 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.turbo_decoder_fb(${code} or softfec.turbo_code(), max_iterations=${max_iterations},
            status_tags=${status_tags})

documentation: |-
    Turns n true log-likelihood ratios into k message bits. Positive means 1. Code is a Turbo Code
    variable, or None for the default one.

file_format: 1
