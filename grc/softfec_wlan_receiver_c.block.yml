id: softfec_wlan_receiver_c
label: Wi-Fi Receiver
category: '[SoftFEC]/Wi-Fi'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: '20e6'
-   id: conv_decoder
    label: Convolutional Decoder
    dtype: enum
    default: viterbi
    options: [viterbi, bcjr, max-log, sum-product]
    option_labels: [Viterbi, BCJR (log-MAP), BCJR (max-log), Sum-product]
    hide: part
-   id: ldpc_iterations
    label: LDPC Iterations
    dtype: int
    default: '30'
    hide: part
-   id: max_queued_frames
    label: Max Queued Frames
    dtype: int
    default: '0'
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
- ${ 1 <= ldpc_iterations <= 1000 }
- ${ max_queued_frames >= 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.wlan_receiver_c(conv_decoder='${conv_decoder}', ldpc_iterations=${ldpc_iterations},
            max_queued_frames=${max_queued_frames}, sample_rate=${sample_rate})

documentation: |-
    Decodes 802.11a/g/n packets (20 MHz, one stream) from samples at 20 MS/s and any level. Each
    frame with a good checksum leaves as a PDU, with its sample number, mode, SNR, frequency offset
    and channel estimate.

    With Max Queued Frames above 0, the block waits for a slow subscriber. Use that for files, not
    behind a radio.

file_format: 1
