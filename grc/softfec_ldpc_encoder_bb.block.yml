id: softfec_ldpc_encoder_bb
label: LDPC Encoder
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
