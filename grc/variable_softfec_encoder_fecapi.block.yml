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
-   id: host
    label: Host Block
    dtype: enum
    default: auto
    options: [auto, extended, tagged, async, packed-async]
    option_labels: [Automatic, Extended, Tagged, Async, Packed-async]
    hide: part

value: ${ softfec.encoder_fecapi(code, packed) }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.encoder_fecapi(${code}, ${packed}, host='${host}')

documentation: |-
    An object for one of GNU Radio's FEC Extended, Tagged or Async Encoder blocks.
    Code is a Code variable, or a quoted SPEC; `softfec code list` shows them all.
    Host Block names the block that holds the object; with Automatic, the object guesses it.

file_format: 1
