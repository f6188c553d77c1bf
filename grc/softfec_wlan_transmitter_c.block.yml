id: softfec_wlan_transmitter_c
label: Wi-Fi Transmitter
category: '[SoftFEC]/Wi-Fi'
flags: [python]

parameters:
-   id: format
    label: Format
    dtype: enum
    default: ht
    options: [legacy, ht, vht, he, dsss]
    option_labels: [802.11a/g, 802.11n, 802.11ac, 802.11ax, 802.11b]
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
    hide: ${ 'none' if format in ['ht', 'vht', 'he'] else 'all' }
-   id: bandwidth
    label: Bandwidth
    dtype: enum
    default: '20'
    options: ['5', '10', '20', '40', '80']
    option_labels: [5 MHz, 10 MHz, 20 MHz, 40 MHz, 80 MHz]
    hide: ${ 'all' if format == 'dsss' else 'none' }
-   id: antennas
    label: Antennas
    dtype: enum
    default: one
    options: [one, streams, stbc]
    option_labels: [One, Two streams, STBC]
    hide: ${ 'none' if format in ['ht', 'vht', 'he'] else 'all' }
-   id: short_preamble
    label: Short Preamble
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: ${ 'none' if format == 'dsss' else 'all' }
-   id: short_guard
    label: Short Guard
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: ${ 'none' if format in ['ht', 'vht'] else 'all' }
-   id: aggregated
    label: A-MPDU
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: ${ 'none' if format in ['ht'] else 'all' }
-   id: he_guard
    label: Guard and LTF
    dtype: enum
    default: '3.2/4'
    options: [0.8/1, 0.8/2, 0.8/4, 1.6/2, 3.2/4]
    option_labels: [0.8 us with 1x, 0.8 us with 2x, 0.8 us with 4x, 1.6 us with 2x, 3.2 us with 4x]
    hide: ${ 'none' if format in ['he'] else 'all' }
-   id: extension_us
    label: Extension (us)
    dtype: int
    default: '0'
    hide: ${ 'none' if format in ['he'] else 'all' }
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
    multiplicity: ${ 2 if antennas != 'one' and format in ['ht', 'vht', 'he'] else 1 }

asserts:
- ${ 0 <= mcs <= dict(vht=9, he=11, dsss=3, ht=15 if antennas == 'streams' else 7).get(format, 7) }
- ${ (format, mcs) != ('vht', 9) or int(bandwidth) > 20 }
- ${ format != 'ht' or bandwidth != '80' }
- ${ format != 'he' or coding == 'ldpc' or (int(bandwidth) <= 20 and mcs <= 9) }
- ${ format != 'dsss' or mcs > 0 or not short_preamble }
- ${ (format, antennas, he_guard) != ('he', 'stbc', '0.8/4') }
- ${ extension_us in (0, 4, 8, 12, 16) }
- ${ 0 <= gap <= 20000000 }
- ${ amplitude > 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.wlan_transmitter_c(softfec.wlan_mode('${format}', ${mcs}
        % if format == 'dsss':
            , short_preamble=${short_preamble}
        % elif format == 'legacy':
            , bandwidth=${min(int(bandwidth), 20)}
        % else:
            , '${coding}', bandwidth=${bandwidth}, streams=${2 if antennas == 'streams' else 1}
            , stbc=${antennas == 'stbc'}
        % endif
        % if format == 'he':
            , guard_us=${float(str(he_guard)[:3]) * max(20 // int(bandwidth), 1)}
            , ltf=${str(he_guard)[4]}, extension_us=${extension_us}
        % elif format in ('ht', 'vht'):
            , short_guard=${short_guard}, aggregated=${aggregated}
        % endif
            ), append_fcs=${append_fcs}, gap=${gap}, amplitude=${amplitude},
            sample_rate=${sample_rate})

documentation: |-
    Sends each PDU as an 802.11 frame. A sample rate of None is the bandwidth. Each burst is tagged
    "packet_len". The metadata keys format, mcs, coding, bandwidth, short_guard, aggregated,
    guard_us, ltf, extension_us, streams, stbc, midambles, short_preamble and amplitude override
    these settings.

    For 802.11a/g, MCS 0 to 7 are 6, 9, 12, 18, 24, 36, 48 and 54 Mb/s; 802.11p is that format at
    10 MHz. For 802.11b, MCS 0 to 3 are 1, 2, 5.5 and 11 Mb/s.

file_format: 1
