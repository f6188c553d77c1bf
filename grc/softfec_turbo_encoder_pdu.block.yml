id: softfec_turbo_encoder_pdu
label: Turbo PDU Encoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'None'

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
        softfec.turbo_encoder_pdu(${code} or softfec.turbo_code())

documentation: |-
    Encodes PDUs that hold whole frames, a bit in each byte. Code is a Turbo Code variable, or None
    for the default one.

file_format: 1
