id: softfec_nonbinary_encoder_pdu
label: Non-binary LDPC PDU Encoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"gf256-128-64"'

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
        softfec.nonbinary_encoder_pdu(${code})

documentation: |-
    Encodes PDUs that hold whole frames, a bit in each byte. Code is a quoted name or file, or a
    Non-binary LDPC Code variable.

file_format: 1
