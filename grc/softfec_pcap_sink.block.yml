id: softfec_pcap_sink
label: Pcap Sink
category: '[SoftFEC]/Files'
flags: [python]

parameters:
-   id: path
    label: File
    dtype: file_save
    default: frames.pcap
-   id: frequency
    label: Centre Frequency (Hz)
    dtype: real
    default: '0'
-   id: phy
    label: Frames
    dtype: enum
    default: wlan
    options: [wlan, link]
    option_labels: [Wi-Fi, Link]

inputs:
-   id: frames
    domain: message

asserts:
- ${ 0 <= frequency <= 65e9 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.pcap_sink(${path}, ${frequency}, '${phy}')

documentation: |-
    Writes 802.11 frames to a pcap file with radiotap headers, for Wireshark. A frequency of 0 is
    left out. Link frames get no header, and the link type USER0. The file - is standard output.

file_format: 1
