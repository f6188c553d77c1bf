id: softfec_wlan_receiver_c
label: Wi-Fi Receiver
category: '[SoftFEC]/Wi-Fi'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: '20e6'
-   id: bandwidth
    label: Bandwidth
    dtype: enum
    default: '20'
    options: ['5', '10', '20', '40', '80']
    option_labels: [5 MHz, 10 MHz, 20 MHz, 40 MHz, 80 MHz]
-   id: antennas
    label: Antennas
    dtype: int
    default: '1'
    hide: part
-   id: offset
    label: Offsets (Hz)
    dtype: real_vector
    default: '0'
    hide: part
-   id: mirror
    label: Swap I and Q
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part
-   id: keep_bad
    label: Keep Bad Frames
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part
-   id: effort
    label: Retry Effort
    dtype: real
    default: '1'
    hide: part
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
-   id: threads
    label: Threads
    dtype: int
    default: '1'
    hide: part

inputs:
-   label: in
    domain: stream
    dtype: complex
    multiplicity: ${ antennas }

outputs:
-   id: frames
    domain: message
    optional: true

asserts:
- ${ 1 <= threads <= 256 }
- ${ sample_rate >= 0.9e6 * int(bandwidth) }
- ${ 1 <= ldpc_iterations <= 1000 }
- ${ 1 <= antennas <= 4 }
- ${ 0 <= effort <= 1000 }
- ${ max_queued_frames >= 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.wlan_receiver_c(sample_rate=${sample_rate}, bandwidth=${bandwidth},
            conv_decoder='${conv_decoder}', ldpc_iterations=${ldpc_iterations},
            antennas=${antennas}, offset=${offset}, mirror=${mirror}, keep_bad=${keep_bad},
            effort=${effort}, max_queued_frames=${max_queued_frames},
            threads=${threads})

documentation: |-
    Decodes 802.11a/b/g/n/ac/ax packets at any level, anywhere in a channel of the given bandwidth.
    Each frame with a good checksum leaves as a PDU, with its sample number, mode, SNR, frequency
    offset and channel estimate.

    Two streams need two antennas that share a clock. Offsets says where the channel lies in the
    input; a list decodes several channels. Retry Effort bounds the work on packets that nearly
    decode: 1 is about a third of a core.

    With Max Queued Frames above 0, the block waits for a slow subscriber. Use that for files, not
    behind a radio.

file_format: 1
