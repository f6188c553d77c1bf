id: variable_softfec_ldpc_encoder_fecapi
label: LDPC Encoder Definition (SoftFEC)
category: '[SoftFEC]/Codes'
flags: [show_id, python]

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
