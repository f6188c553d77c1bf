id: variable_softfec_encoder_fecapi
label: Encoder Definition (SoftFEC)
category: '[SoftFEC]/Codes'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-1944-1/2"'
-   id: packed
    label: Packed Message
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part

value: ${ softfec.encoder_fecapi(code, packed) }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.encoder_fecapi(${code}, ${packed})

documentation: |-
    An object for one of GNU Radio's FEC Extended, Tagged or Async Encoder blocks.
    Code is a Code variable, or a quoted SPEC; `softfec code list` shows them all.

file_format: 1
