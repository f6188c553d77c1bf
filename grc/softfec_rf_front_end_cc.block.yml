id: softfec_rf_front_end_cc
label: RF Front End
category: '[SoftFEC]/Receiver Chain'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: '1e6'
-   id: gain_db
    label: Gain (dB)
    dtype: real
    default: '0'
-   id: noise_figure_db
    label: Noise Figure (dB)
    dtype: raw
    default: 'None'
-   id: compression_dbm
    label: Input P1dB (dBm)
    dtype: raw
    default: 'None'
    hide: part
-   id: iq_gain_db
    label: IQ Gain (dB)
    dtype: real
    default: '0'
    hide: part
-   id: iq_phase_degrees
    label: IQ Phase (degrees)
    dtype: real
    default: '0'
    hide: part
-   id: dc
    label: DC Offset
    dtype: complex
    default: '0'
    hide: part
-   id: phase_noise_hz
    label: Linewidth (Hz)
    dtype: real
    default: '0'
    hide: part
-   id: frequency_offset_hz
    label: Frequency Offset (Hz)
    dtype: real
    default: '0'
-   id: clock_offset_ppm
    label: Clock Offset (ppm)
    dtype: real
    default: '0'
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

inputs:
-   label: in
    domain: stream
    dtype: complex

outputs:
-   label: out
    domain: stream
    dtype: complex

asserts:
- ${ sample_rate > 0 }
- ${ abs(frequency_offset_hz) <= sample_rate / 2 }
- ${ abs(clock_offset_ppm) <= 10000 }
- ${ phase_noise_hz >= 0 }
- ${ abs(gain_db) <= 200 }
- ${ abs(iq_gain_db) <= 20 }
- ${ abs(iq_phase_degrees) <= 90 }
- ${ seed >= 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.rf_front_end_cc(${sample_rate}, gain_db=${gain_db},
            noise_figure_db=${noise_figure_db}, compression_dbm=${compression_dbm},
            iq_gain_db=${iq_gain_db}, iq_phase_degrees=${iq_phase_degrees}, dc=${dc},
            phase_noise_hz=${phase_noise_hz}, frequency_offset_hz=${frequency_offset_hz},
            clock_offset_ppm=${clock_offset_ppm}, seed=${seed})
    callbacks:
    - change(sample_rate=${sample_rate})
    - change(gain_db=${gain_db})
    - change(noise_figure_db=${noise_figure_db})
    - change(compression_dbm=${compression_dbm})
    - change(iq_gain_db=${iq_gain_db})
    - change(iq_phase_degrees=${iq_phase_degrees})
    - change(dc=${dc})
    - change(phase_noise_hz=${phase_noise_hz})
    - change(frequency_offset_hz=${frequency_offset_hz})

documentation: |-
    A model of a direct-conversion front end. A sample of magnitude 1 stands for 0 dBm. With a noise
    figure it adds thermal noise; with an input P1dB it compresses. None leaves either out.

file_format: 1
