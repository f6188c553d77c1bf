id: softfec_packet_decoder
label: Packet Decoder
category: '[SoftFEC]/Codes'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'
-   id: settings
    label: Settings
    dtype: string
    default: ''

inputs:
-   id: in
    domain: message

outputs:
-   id: out
    domain: message
    optional: true
-   id: failed
    domain: message
    optional: true

templates:
    imports: from gnuradio import softfec
    make: softfec.packet_decoder(${code}, settings=${settings})

cpp_templates:
    includes: ['#include <gnuradio/softfec/blocks/pdu_coding.h>']
    declarations: softfec::pdu_coder::sptr ${id};
    make: |-
        <% import json %>\
        this->${id} = softfec::pdu_coder::make_packet_decoder(${code}, ${json.dumps(settings())});
    translations:
        "'": '"'
    link: ['gnuradio::gnuradio-softfec']
    packages: ['gnuradio-softfec']

documentation: |-
    Turns a PDU of floats into the bytes that Packet Encoder was given. Positive means 1.
    Settings are written as rule=nms,max_iterations=10.

    A bad PDU goes to the port "failed", with the entry "error".

file_format: 1
