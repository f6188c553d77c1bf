id: variable_softfec_turbo_encoder_fecapi
label: Turbo Encoder Definition (SoftFEC)
category: '[SoftFEC]/Codes by Family'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'None'

value: ${ softfec.turbo_encoder_fecapi(code or softfec.turbo_code()) }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.turbo_encoder_fecapi(${code} or softfec.turbo_code())

documentation: |-
    An object for one of GNU Radio's FEC Extended, Tagged or Async Encoder blocks. Code is a Turbo
    Code variable, or None for the default one.
    The async encoder's MTU must hold a packet filled up to whole frames, or it overruns its buffer.

file_format: 1
