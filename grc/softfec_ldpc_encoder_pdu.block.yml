id: softfec_ldpc_encoder_pdu
label: LDPC PDU Encoder
category: '[SoftFEC]/Codes'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-1944-1/2"'
    options: ['"wifi-648-1/2"', '"wifi-648-2/3"', '"wifi-648-3/4"', '"wifi-648-5/6"',
        '"wifi-1296-1/2"', '"wifi-1296-2/3"', '"wifi-1296-3/4"', '"wifi-1296-5/6"',
        '"wifi-1944-1/2"', '"wifi-1944-2/3"', '"wifi-1944-3/4"', '"wifi-1944-5/6"']
    option_labels: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2,
        wifi-1296-2/3, wifi-1296-3/4, wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4,
        wifi-1944-5/6]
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
