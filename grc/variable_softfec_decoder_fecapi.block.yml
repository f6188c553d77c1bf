id: variable_softfec_decoder_fecapi
label: Decoder Definition (SoftFEC)
category: '[SoftFEC]/Codes'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-1944-1/2"'
-   id: settings
    label: Settings
    dtype: string
    default: ''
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

value: ${ softfec.decoder_fecapi(code, packed, settings=settings) }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.decoder_fecapi(${code}, ${packed}, settings=${settings},
            host='${host}')

documentation: |-
    An object for one of GNU Radio's FEC Extended, Tagged or Async Decoder blocks.
    Code is a Code variable, or a quoted SPEC; `softfec code list` shows them all.
    Settings are written as rule=nms,max_iterations=10. One that the decoder cannot use is refused.
    Host Block names the block that holds the object; with Automatic, the object guesses it.

file_format: 1
