id: variable_softfec_ldpc_encoder_fecapi
label: LDPC Encoder Definition (SoftFEC)
category: '[SoftFEC]/Codes by Family'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-1944-1/2"'

value: ${ softfec.ldpc_encoder_fecapi(code) }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.ldpc_encoder_fecapi(${code})

documentation: |-
    An object for one of GNU Radio's FEC Extended, Tagged or Async Encoder blocks. Code is a quoted
    name or file, or an LDPC Code variable.
    The async encoder's MTU must hold a packet filled up to whole frames, or it overruns its buffer.

file_format: 1
