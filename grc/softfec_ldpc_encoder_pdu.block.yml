id: softfec_ldpc_encoder_pdu
label: LDPC PDU Encoder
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
-   id: in
    domain: message

outputs:
-   id: out
    domain: message
    optional: true

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.ldpc_encoder_pdu(${code}, other_codes=${other_codes})

documentation: |-
    Encodes PDUs that hold whole frames, a bit in each byte. Code is a quoted name or file, or an
    LDPC Code variable.

    The metadata entry "code" selects one of Other Codes (None: with a Wi-Fi code, all twelve).

file_format: 1
