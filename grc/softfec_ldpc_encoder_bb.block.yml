id: softfec_ldpc_encoder_bb
label: LDPC Encoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-1944-1/2"'
-   id: other_codes
    label: Other Codes
    dtype: raw
    default: None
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
        softfec.ldpc_encoder_bb(${code}, other_codes=${other_codes})

documentation: |-
    Turns k message bits into n code bits, a bit in each byte. Code is a quoted name or file, or an
    LDPC Code variable.

    A "frame_start" tag starts a new frame. A "code" tag also switches to the code that it names,
    which must be among Other Codes (None: with a Wi-Fi code, all twelve).

file_format: 1
