id: softfec_ccsds_receiver_c
label: CCSDS Receiver
category: '[SoftFEC]/Satellites'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: '1e6'
-   id: symbol_rate
    label: Symbol Rate
    dtype: real
    default: '250e3'
-   id: modulation
    label: Modulation
    dtype: enum
    default: bpsk
    options: [bpsk, qpsk, oqpsk, fsk, none]
    option_labels: [BPSK, QPSK, OQPSK, FSK, Soft symbols]
-   id: offset
    label: Carrier (Hz)
    dtype: raw
    default: 'None'
    hide: part
-   id: code
    label: Code
    dtype: string
    default: conv-ccsds
-   id: outer
    label: Outer Code
    dtype: string
    default: ''
-   id: frame_bytes
    label: Frame Bytes
    dtype: int
    default: '0'
-   id: differential
    label: Differential
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
-   id: randomiser
    label: Randomiser
    dtype: enum
    default: '255'
    options: ['255', '131071', '0']
    option_labels: [255 bits, 131071 bits, 'Off']
-   id: marker
    label: Marker
    dtype: string
    default: ''
    hide: part
-   id: marker_in_frame
    label: Marker in Frame
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
-   id: max_queued_frames
    label: Max Queued Frames
    dtype: int
    default: '0'
    hide: part
-   id: threads
    label: Threads
    dtype: int
    default: '1'
    hide: part

inputs:
-   label: in
    domain: stream
    dtype: complex

outputs:
-   id: frames
    domain: message
    optional: true

asserts:
- ${ 1 <= threads <= 256 }
- ${ 1.4 <= sample_rate / symbol_rate <= 1024 }
- ${ frame_bytes >= 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.ccsds_receiver_c(${sample_rate}, ${symbol_rate}, modulation='${modulation}',
            offset=${offset}, code=${code}, outer=${outer}, frame_bytes=${frame_bytes},
            differential=${differential}, randomiser=${randomiser}, marker=${marker},
            marker_in_frame=${marker_in_frame}, max_queued_frames=${max_queued_frames},
            threads=${threads})

documentation: |-
    Finds the carrier, the symbol clock and the frames of CCSDS telemetry. Each frame that its code
    vouches for leaves as a PDU, without its parity. For audio, put a Float To Complex in front.

    Code is a SPEC, or none. An empty Outer Code is rs-255-223, or none after an LDPC or turbo code.
    Frame Bytes is the frame without its parity; 0 takes the code's own. An empty Marker is the
    code's usual one. Soft symbols are the real parts of the stream.

file_format: 1
