id: softfec_wlan_transmitter_c
label: Wi-Fi Transmitter
category: '[SoftFEC]/Wi-Fi'
flags: [python]

parameters:
-   id: format
    label: Format
    dtype: enum
    default: ht
    options: [legacy, ht]
    option_labels: [802.11a/g, 802.11n]
-   id: mcs
    label: MCS
    dtype: int
    default: '0'
-   id: coding
    label: Coding
    dtype: enum
    default: bcc
    options: [bcc, ldpc]
    option_labels: [Convolutional, LDPC]
    hide: ${ 'none' if format == 'ht' else 'all' }
-   id: short_guard
    label: Short Guard
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: ${ 'none' if format == 'ht' else 'all' }
-   id: aggregated
    label: A-MPDU
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: ${ 'none' if format == 'ht' else 'all' }
-   id: append_fcs
    label: Append FCS
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part
-   id: gap
    label: Gap (samples)
    dtype: int
    default: '320'
    hide: part
-   id: amplitude
    label: RMS Amplitude
    dtype: real
    default: '0.25'
    hide: part
-   id: sample_rate
    label: Sample Rate
    dtype: raw
    default: 'None'
    hide: part

inputs:
-   id: frames
    domain: message

outputs:
-   label: out
    domain: stream
    dtype: complex

asserts:
- ${ 0 <= mcs <= 7 }
- ${ gap >= 0 }
- ${ amplitude > 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.wlan_transmitter_c(softfec.wlan_mode('${format}', ${mcs}) if '${format}' == 'legacy'
            else softfec.wlan_mode('${format}', ${mcs}, '${coding}', short_guard=${short_guard},
            aggregated=${aggregated}), append_fcs=${append_fcs}, gap=${gap}, amplitude=${amplitude},
            sample_rate=${sample_rate})

documentation: |-
    Sends each PDU as an 802.11 frame, at 20 MS/s. Each burst is tagged "packet_len". The metadata
    keys format, mcs, coding, short_guard and aggregated override these settings.

    For 802.11a/g, MCS 0 to 7 are 6, 9, 12, 18, 24, 36, 48 and 54 Mb/s.

file_format: 1
