id: softfec_link_receiver_c
label: Link Receiver
category: '[SoftFEC]/Link'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: '1e6'
-   id: symbol_rate
    label: Symbol Rate
    dtype: raw
    default: 'None'
-   id: codes
    label: Own Codes
    dtype: raw
    default: '[]'
    hide: part
-   id: max_iterations
    label: Max Iterations
    dtype: int
    default: '30'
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
- ${ 1 <= max_iterations <= 1000 }
- ${ sample_rate > 0 }
- ${ symbol_rate is None or 1.4 <= sample_rate / symbol_rate <= 512 }
- ${ max_queued_frames >= 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.link_receiver_c(${sample_rate}, ${symbol_rate}, codes=${codes},
            max_iterations=${max_iterations}, max_queued_frames=${max_queued_frames},
            threads=${threads})

documentation: |-
    The matched filter, synchroniser, demapper and decoder in one block, for any sample rate. A
    symbol rate of None is half the sample rate. Frames with a good CRC leave as PDUs, with the CRC
    in their last four bytes.

    Own Codes lists the matrix files or code variables that bursts may use; built-in codes need no
    mention. With Max Queued Frames above 0, the block waits for a slow subscriber; use that for
    files.

file_format: 1
