id: softfec_turbo_encoder_bb
label: Turbo Encoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'None'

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
        softfec.turbo_encoder_bb(${code} or softfec.turbo_code())

documentation: |-
    Turns k message bits into n code bits, a bit in each byte. Code is a Turbo Code variable, or
    None for the default one.

file_format: 1
