id: variable_softfec_nonbinary_encoder_fecapi
label: Non-binary LDPC Encoder Definition (SoftFEC)
category: '[SoftFEC]/Codes by Family'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"gf256-128-64"'

value: ${ softfec.nonbinary_encoder_fecapi(code) }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.nonbinary_encoder_fecapi(${code})

documentation: |-
    An object for one of GNU Radio's FEC Extended, Tagged or Async Encoder blocks. Code is a quoted
    name or file, or a Non-binary LDPC Code variable.
    The async encoder's MTU must hold a packet filled up to whole frames, or it overruns its buffer.

file_format: 1
