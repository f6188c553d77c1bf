id: variable_softfec_turbo_decoder_fecapi
label: Turbo Decoder Definition (SoftFEC)
category: '[SoftFEC]/Codes by Family'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'None'
-   id: max_iterations
    label: Max Iterations
    dtype: int
    default: '10'

value: ${ softfec.turbo_decoder_fecapi(code or softfec.turbo_code()) }

asserts:
- ${ 1 <= max_iterations <= 1000 }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.turbo_decoder_fecapi(${code} or softfec.turbo_code(),
            max_iterations=${max_iterations})

documentation: |-
    An object for one of GNU Radio's FEC Extended, Tagged or Async Decoder blocks. Code is a Turbo
    Code variable, or None for the default one.

file_format: 1
