id: softfec_conv_encoder_bb
label: Convolutional Encoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: string
    default: conv-1/2
-   id: k
    label: Message Bits
    dtype: int
    default: '1024'

inputs:
-   label: bits
    domain: stream
    dtype: byte

outputs:
-   label: coded
    domain: stream
    dtype: byte

asserts:
- ${ 1 <= k <= 2**24 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.conv_encoder_bb(softfec.conv_code(${code}, ${k}))

documentation: |-
    Encodes and punctures, a bit in each byte. Each frame of message bits has a zero tail. Code is
    802.11's at one of four rates, or conv-G1-G2-PATTERN with octal generators; conv-1/2 is gr-fec's
    [109, 79], and conv-117-155-11 its [79, 109].

file_format: 1
