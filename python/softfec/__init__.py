# SPDX-License-Identifier: GPL-3.0-or-later
"""Soft-decision decoding for GNU Radio.

Bits take a byte each. A soft bit is ln P(1)/P(0): positive means 1.
"""

from ._native import (
    __version__ as __version__,
    adc,
    agc,
    conv_code,
    conv_decoder,
    conv_encoder,
    demapper,
    instruction_set_in_use,
    instruction_sets,
    ldpc_code,
    ldpc_decoder,
    ldpc_encoder,
    link_code,
    link_transmitter,
    mapper,
    msdd_transmitter,
    nonbinary_code,
    nonbinary_decoder,
    nonbinary_encoder,
    pcap_writer,
    qam_demapper,
    qam_mapper,
    search_checks,
    symbol_demapper,
    turbo_code,
    turbo_decoder,
    turbo_encoder,
    with_fcs,
    wlan_mode,
    wlan_transmitter,
)
from .blocks import released_settings as _released_settings  # noqa: F401
from .blocks.any_layer import phy_receiver, phy_receiver_c, phy_transmitter, phy_transmitter_c
from .blocks.cc_drop_ins import cc_decoder, cc_encoder_make
from .blocks.ccsds import ccsds_receiver, ccsds_receiver_c, ccsds_transmitter, ccsds_transmitter_c
from .blocks.channels import channel, channel_cc
from .blocks.coding import (
    decoder_bb,
    decoder_fb,
    decoder_fecapi,
    decoder_pdu,
    encoder_bb,
    encoder_fecapi,
    encoder_pdu,
    packet_decoder,
    packet_encoder,
)
from .blocks.conv import (
    conv_decoder_fb,
    conv_decoder_fecapi,
    conv_decoder_pdu,
    conv_encoder_bb,
    conv_encoder_fecapi,
    conv_encoder_pdu,
)
from .blocks.display import counts_display
from .blocks.dvbs2 import dvbs2_receiver, dvbs2_receiver_c, dvbs2_transmitter, dvbs2_transmitter_c
from .blocks.front_end import adc_cc, agc_cc, down_converter_cc, rf_front_end, rf_front_end_cc
from .blocks.ldpc import (
    ldpc_decoder_fb,
    ldpc_decoder_fecapi,
    ldpc_decoder_pdu,
    ldpc_encoder_bb,
    ldpc_encoder_fecapi,
    ldpc_encoder_pdu,
)
from .blocks.link import (
    link_decoder,
    link_demapper,
    link_receiver,
    link_receiver_c,
    link_synchroniser_c,
    link_transmitter_c,
    matched_filter_cc,
)
from .blocks.meters import bit_error_meter, frame_error_meter
from .blocks.modem import demapper_cf, mapper_bc, qam_demapper_cf, qam_mapper_bc, symbol_demapper_cf
from .blocks.nonbinary import (
    nonbinary_decoder_fb,
    nonbinary_decoder_fecapi,
    nonbinary_decoder_pdu,
    nonbinary_encoder_bb,
    nonbinary_encoder_fecapi,
    nonbinary_encoder_pdu,
)
from .blocks.sinks import data_sink, json_sink, pcap_sink
from .blocks.turbo import (
    msdd_receiver,
    msdd_receiver_cb,
    msdd_receiver_pdu,
    msdd_transmitter_bc,
    msdd_transmitter_pdu,
    turbo_decoder_fb,
    turbo_decoder_fecapi,
    turbo_decoder_pdu,
    turbo_encoder_bb,
    turbo_encoder_fecapi,
    turbo_encoder_pdu,
)
from .blocks.wlan import wlan_receiver, wlan_receiver_c, wlan_transmitter_c
from .codes import code, decoder, encoder, harq_decoder
from .io.iq_input import iq_file_source
from .io.iq_output import iq_file_sink
from .simulation.check_picking import pick_checks
from .simulation.simulate import simulate

__all__ = [
    "adc", "adc_cc", "agc", "agc_cc", "bit_error_meter", "cc_decoder", "cc_encoder_make",
    "ccsds_receiver", "ccsds_receiver_c", "ccsds_transmitter", "ccsds_transmitter_c", "channel",
    "channel_cc", "code", "conv_code", "conv_decoder", "conv_decoder_fb", "conv_decoder_fecapi",
    "conv_decoder_pdu", "conv_encoder", "conv_encoder_bb", "conv_encoder_fecapi",
    "conv_encoder_pdu", "counts_display", "data_sink", "decoder", "decoder_bb", "decoder_fb",
    "decoder_fecapi", "decoder_pdu", "demapper", "demapper_cf", "down_converter_cc",
    "dvbs2_receiver", "dvbs2_receiver_c", "dvbs2_transmitter", "dvbs2_transmitter_c", "encoder",
    "encoder_bb", "encoder_fecapi", "encoder_pdu", "frame_error_meter", "harq_decoder",
    "instruction_set_in_use", "instruction_sets", "iq_file_sink", "iq_file_source", "json_sink",
    "ldpc_code", "ldpc_decoder", "ldpc_decoder_fb", "ldpc_decoder_fecapi", "ldpc_decoder_pdu",
    "ldpc_encoder", "ldpc_encoder_bb", "ldpc_encoder_fecapi", "ldpc_encoder_pdu", "link_code",
    "link_decoder", "link_demapper", "link_receiver", "link_receiver_c", "link_synchroniser_c",
    "link_transmitter", "link_transmitter_c", "mapper", "mapper_bc", "matched_filter_cc",
    "msdd_receiver", "msdd_receiver_cb", "msdd_receiver_pdu", "msdd_transmitter",
    "msdd_transmitter_bc", "msdd_transmitter_pdu", "nonbinary_code", "nonbinary_decoder",
    "nonbinary_decoder_fb", "nonbinary_decoder_fecapi", "nonbinary_decoder_pdu",
    "nonbinary_encoder", "nonbinary_encoder_bb", "nonbinary_encoder_fecapi",
    "nonbinary_encoder_pdu", "packet_decoder", "packet_encoder", "pcap_sink", "pcap_writer",
    "phy_receiver", "phy_receiver_c", "phy_transmitter", "phy_transmitter_c", "pick_checks",
    "qam_demapper", "qam_demapper_cf", "qam_mapper", "qam_mapper_bc", "rf_front_end",
    "rf_front_end_cc", "search_checks", "simulate", "symbol_demapper", "symbol_demapper_cf",
    "turbo_code", "turbo_decoder", "turbo_decoder_fb", "turbo_decoder_fecapi", "turbo_decoder_pdu",
    "turbo_encoder", "turbo_encoder_bb", "turbo_encoder_fecapi", "turbo_encoder_pdu", "with_fcs",
    "wlan_mode", "wlan_receiver", "wlan_receiver_c", "wlan_transmitter", "wlan_transmitter_c"]
