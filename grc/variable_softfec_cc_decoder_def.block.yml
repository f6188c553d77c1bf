id: variable_softfec_cc_decoder_def
label: CC Decoder Definition (SoftFEC)
category: '[SoftFEC]/Codes'
flags: [show_id, python]

parameters:
-   id: ndim
    label: Parallelism
    dtype: enum
    default: '0'
    options: ['0', '1', '2']
-   id: dim1
    label: Dimension 1
    dtype: int
    default: '1'
    hide: ${ 'none' if int(ndim) >= 1 else 'all' }
-   id: dim2
    label: Dimension 2
    dtype: int
    default: '1'
    hide: ${ 'none' if int(ndim) >= 2 else 'all' }
-   id: framebits
    label: Frame Bits
    dtype: int
    default: '2048'
-   id: k
    label: Constraint Length
    dtype: int
    default: '7'
-   id: rate
    label: Rate Inverse
    dtype: int
    default: '2'
-   id: polys
    label: Polynomials
    dtype: int_vector
    default: '[109, 79]'
-   id: state_start
    label: Start State
    dtype: int
    default: '0'
-   id: state_end
    label: End State
    dtype: int
    default: '-1'
-   id: mode
    label: Streaming Behavior
    dtype: enum
    default: fec.CC_STREAMING
    options: [fec.CC_STREAMING, fec.CC_TERMINATED, fec.CC_TAILBITING, fec.CC_TRUNCATED]
    option_labels: [Streaming, Terminated, Tailbiting, Truncated]
-   id: padding
    label: Byte Padding
    dtype: enum
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
-   id: host
    label: Host Block
    dtype: enum
    default: auto
    options: [auto, extended, tagged, async, packed-async]
    option_labels: [Automatic, Extended, Tagged, Async, Packed-async]
    hide: part
value: ${ 'ok' }

templates:
    imports: from gnuradio import fec, softfec
    var_make: |-
        self.${id} = ${id} = ${'[' * int(ndim)}softfec.cc_decoder.make(${framebits}, ${k}, ${rate}, ${polys},
            ${state_start}, ${state_end}, ${mode}, ${padding}, host='${host}')\
        % for count in (dim1, dim2)[:int(ndim)]:
         for _ in range(${count})]\
        % endfor

documentation: |-
    Replaces gr-fec's CC Decoder Definition, with the same parameters and the same bits on the air.
    The constraint length is 3 to 9, and the rate 1/2 to 1/6.
    Host Block names the block that holds the object; with Automatic, the object guesses it.

file_format: 1
