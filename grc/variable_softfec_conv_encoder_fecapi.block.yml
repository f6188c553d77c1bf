id: variable_softfec_conv_encoder_fecapi
label: Convolutional Encoder Definition (SoftFEC)
category: '[SoftFEC]/Codes by Family'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: string
    default: conv-1/2
-   id: k
    label: Message Bits
    dtype: int
    default: '1024'

value: ${ softfec.conv_encoder_fecapi(softfec.conv_code(code, k)) }

asserts:
- ${ 1 <= k <= 2**24 }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.conv_encoder_fecapi(softfec.conv_code(${code}, ${k}))

documentation: |-
    An object for one of GNU Radio's FEC Extended, Tagged or Async Encoder blocks. Each frame of
    message bits has a zero tail. Code is 802.11's at one of four rates, or conv-G1-G2-PATTERN with
    octal generators; conv-1/2 is gr-fec's [109, 79], and conv-117-155-11 its [79, 109].
    The async encoder's MTU must hold a packet filled up to whole frames, or it overruns its buffer.

file_format: 1
