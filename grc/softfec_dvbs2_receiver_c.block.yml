id: softfec_dvbs2_receiver_c
label: DVB-S2 Receiver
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
-   id: offset
    label: Carrier (Hz)
    dtype: real
    default: '0'
    hide: part
-   id: gold_code
    label: Gold Code
    dtype: int
    default: '0'
    hide: part
-   id: stream
    label: Input Stream
    dtype: raw
    default: 'None'
    hide: part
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
- ${ 1.4 <= sample_rate / symbol_rate <= 256 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.dvbs2_receiver_c(${sample_rate}, ${symbol_rate}, offset=${offset},
            gold_code=${gold_code}, stream=${stream}, max_queued_frames=${max_queued_frames},
            threads=${threads})

documentation: |-
    Reads the MODCOD from each frame. For each frame that its BCH code vouches for, a PDU leaves
    with the whole packets of the transport stream, or with the baseband frame of a generic stream.
    Of several input streams it follows the one that is given, or else the first.

file_format: 1
