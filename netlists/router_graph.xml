<rr_graph tool_name="edaflow" tool_comment="generated">
<channels><channel chan_width_max="2"/></channels>
<switches><switch id="0" type="mux" name="mux"/></switches>
<block_types><block_type id="0" name="clb"><pin_class type="INPUT">
<pin ptc="0">clb.I[0]</pin>
<pin ptc="1">clb.I[1]</pin>
<pin ptc="2">clb.I[2]</pin>
<pin ptc="3">clb.I[3]</pin>
<pin ptc="4">clb.I[4]</pin>
<pin ptc="5">clb.I[5]</pin>
</pin_class><pin_class type="OUTPUT">
<pin ptc="6">clb.O[0]</pin>
<pin ptc="7">clb.O[1]</pin>
</pin_class></block_type></block_types>
<grid>
<grid_loc x="1" y="1" block_type_id="0"/>
<grid_loc x="2" y="1" block_type_id="0"/>
<grid_loc x="3" y="1" block_type_id="0"/>
<grid_loc x="1" y="2" block_type_id="0"/>
<grid_loc x="2" y="2" block_type_id="0"/>
<grid_loc x="3" y="2" block_type_id="0"/>
<grid_loc x="1" y="3" block_type_id="0"/>
<grid_loc x="2" y="3" block_type_id="0"/>
<grid_loc x="3" y="3" block_type_id="0"/>
</grid>
<rr_nodes>
<node id="0" type="SINK" capacity="6"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="0"/></node>
<node id="1" type="SOURCE" capacity="2"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="1"/></node>
<node id="2" type="IPIN" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="0"/></node>
<node id="3" type="IPIN" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="1"/></node>
<node id="4" type="IPIN" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="2"/></node>
<node id="5" type="IPIN" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="3"/></node>
<node id="6" type="IPIN" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="4"/></node>
<node id="7" type="IPIN" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="5"/></node>
<node id="8" type="OPIN" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="6"/></node>
<node id="9" type="OPIN" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="7"/></node>
<node id="10" type="CHANX" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="0"/></node>
<node id="11" type="CHANX" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="1"/></node>
<node id="12" type="CHANY" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="0"/></node>
<node id="13" type="CHANY" capacity="1"><loc xlow="1" ylow="1" xhigh="1" yhigh="1" ptc="1"/></node>
<node id="14" type="SINK" capacity="6"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="0"/></node>
<node id="15" type="SOURCE" capacity="2"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="1"/></node>
<node id="16" type="IPIN" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="0"/></node>
<node id="17" type="IPIN" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="1"/></node>
<node id="18" type="IPIN" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="2"/></node>
<node id="19" type="IPIN" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="3"/></node>
<node id="20" type="IPIN" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="4"/></node>
<node id="21" type="IPIN" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="5"/></node>
<node id="22" type="OPIN" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="6"/></node>
<node id="23" type="OPIN" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="7"/></node>
<node id="24" type="CHANX" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="0"/></node>
<node id="25" type="CHANX" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="1"/></node>
<node id="26" type="CHANY" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="0"/></node>
<node id="27" type="CHANY" capacity="1"><loc xlow="2" ylow="1" xhigh="2" yhigh="1" ptc="1"/></node>
<node id="28" type="SINK" capacity="6"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="0"/></node>
<node id="29" type="SOURCE" capacity="2"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="1"/></node>
<node id="30" type="IPIN" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="0"/></node>
<node id="31" type="IPIN" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="1"/></node>
<node id="32" type="IPIN" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="2"/></node>
<node id="33" type="IPIN" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="3"/></node>
<node id="34" type="IPIN" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="4"/></node>
<node id="35" type="IPIN" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="5"/></node>
<node id="36" type="OPIN" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="6"/></node>
<node id="37" type="OPIN" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="7"/></node>
<node id="38" type="CHANX" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="0"/></node>
<node id="39" type="CHANX" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="1"/></node>
<node id="40" type="CHANY" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="0"/></node>
<node id="41" type="CHANY" capacity="1"><loc xlow="3" ylow="1" xhigh="3" yhigh="1" ptc="1"/></node>
<node id="42" type="SINK" capacity="6"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="0"/></node>
<node id="43" type="SOURCE" capacity="2"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="1"/></node>
<node id="44" type="IPIN" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="0"/></node>
<node id="45" type="IPIN" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="1"/></node>
<node id="46" type="IPIN" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="2"/></node>
<node id="47" type="IPIN" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="3"/></node>
<node id="48" type="IPIN" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="4"/></node>
<node id="49" type="IPIN" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="5"/></node>
<node id="50" type="OPIN" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="6"/></node>
<node id="51" type="OPIN" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="7"/></node>
<node id="52" type="CHANX" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="0"/></node>
<node id="53" type="CHANX" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="1"/></node>
<node id="54" type="CHANY" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="0"/></node>
<node id="55" type="CHANY" capacity="1"><loc xlow="1" ylow="2" xhigh="1" yhigh="2" ptc="1"/></node>
<node id="56" type="SINK" capacity="6"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="0"/></node>
<node id="57" type="SOURCE" capacity="2"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="1"/></node>
<node id="58" type="IPIN" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="0"/></node>
<node id="59" type="IPIN" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="1"/></node>
<node id="60" type="IPIN" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="2"/></node>
<node id="61" type="IPIN" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="3"/></node>
<node id="62" type="IPIN" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="4"/></node>
<node id="63" type="IPIN" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="5"/></node>
<node id="64" type="OPIN" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="6"/></node>
<node id="65" type="OPIN" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="7"/></node>
<node id="66" type="CHANX" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="0"/></node>
<node id="67" type="CHANX" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="1"/></node>
<node id="68" type="CHANY" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="0"/></node>
<node id="69" type="CHANY" capacity="1"><loc xlow="2" ylow="2" xhigh="2" yhigh="2" ptc="1"/></node>
<node id="70" type="SINK" capacity="6"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="0"/></node>
<node id="71" type="SOURCE" capacity="2"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="1"/></node>
<node id="72" type="IPIN" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="0"/></node>
<node id="73" type="IPIN" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="1"/></node>
<node id="74" type="IPIN" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="2"/></node>
<node id="75" type="IPIN" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="3"/></node>
<node id="76" type="IPIN" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="4"/></node>
<node id="77" type="IPIN" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="5"/></node>
<node id="78" type="OPIN" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="6"/></node>
<node id="79" type="OPIN" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="7"/></node>
<node id="80" type="CHANX" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="0"/></node>
<node id="81" type="CHANX" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="1"/></node>
<node id="82" type="CHANY" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="0"/></node>
<node id="83" type="CHANY" capacity="1"><loc xlow="3" ylow="2" xhigh="3" yhigh="2" ptc="1"/></node>
<node id="84" type="SINK" capacity="6"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="0"/></node>
<node id="85" type="SOURCE" capacity="2"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="1"/></node>
<node id="86" type="IPIN" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="0"/></node>
<node id="87" type="IPIN" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="1"/></node>
<node id="88" type="IPIN" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="2"/></node>
<node id="89" type="IPIN" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="3"/></node>
<node id="90" type="IPIN" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="4"/></node>
<node id="91" type="IPIN" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="5"/></node>
<node id="92" type="OPIN" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="6"/></node>
<node id="93" type="OPIN" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="7"/></node>
<node id="94" type="CHANX" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="0"/></node>
<node id="95" type="CHANX" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="1"/></node>
<node id="96" type="CHANY" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="0"/></node>
<node id="97" type="CHANY" capacity="1"><loc xlow="1" ylow="3" xhigh="1" yhigh="3" ptc="1"/></node>
<node id="98" type="SINK" capacity="6"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="0"/></node>
<node id="99" type="SOURCE" capacity="2"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="1"/></node>
<node id="100" type="IPIN" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="0"/></node>
<node id="101" type="IPIN" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="1"/></node>
<node id="102" type="IPIN" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="2"/></node>
<node id="103" type="IPIN" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="3"/></node>
<node id="104" type="IPIN" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="4"/></node>
<node id="105" type="IPIN" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="5"/></node>
<node id="106" type="OPIN" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="6"/></node>
<node id="107" type="OPIN" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="7"/></node>
<node id="108" type="CHANX" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="0"/></node>
<node id="109" type="CHANX" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="1"/></node>
<node id="110" type="CHANY" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="0"/></node>
<node id="111" type="CHANY" capacity="1"><loc xlow="2" ylow="3" xhigh="2" yhigh="3" ptc="1"/></node>
<node id="112" type="SINK" capacity="6"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="0"/></node>
<node id="113" type="SOURCE" capacity="2"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="1"/></node>
<node id="114" type="IPIN" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="0"/></node>
<node id="115" type="IPIN" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="1"/></node>
<node id="116" type="IPIN" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="2"/></node>
<node id="117" type="IPIN" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="3"/></node>
<node id="118" type="IPIN" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="4"/></node>
<node id="119" type="IPIN" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="5"/></node>
<node id="120" type="OPIN" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="6"/></node>
<node id="121" type="OPIN" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="7"/></node>
<node id="122" type="CHANX" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="0"/></node>
<node id="123" type="CHANX" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="1"/></node>
<node id="124" type="CHANY" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="0"/></node>
<node id="125" type="CHANY" capacity="1"><loc xlow="3" ylow="3" xhigh="3" yhigh="3" ptc="1"/></node>
</rr_nodes>
<rr_edges>
<edge src_node="1" sink_node="8" switch_id="0"/>
<edge src_node="1" sink_node="9" switch_id="0"/>
<edge src_node="2" sink_node="0" switch_id="0"/>
<edge src_node="3" sink_node="0" switch_id="0"/>
<edge src_node="4" sink_node="0" switch_id="0"/>
<edge src_node="5" sink_node="0" switch_id="0"/>
<edge src_node="6" sink_node="0" switch_id="0"/>
<edge src_node="7" sink_node="0" switch_id="0"/>
<edge src_node="8" sink_node="10" switch_id="0"/>
<edge src_node="8" sink_node="11" switch_id="0"/>
<edge src_node="8" sink_node="12" switch_id="0"/>
<edge src_node="8" sink_node="13" switch_id="0"/>
<edge src_node="9" sink_node="10" switch_id="0"/>
<edge src_node="9" sink_node="11" switch_id="0"/>
<edge src_node="9" sink_node="12" switch_id="0"/>
<edge src_node="9" sink_node="13" switch_id="0"/>
<edge src_node="10" sink_node="2" switch_id="0"/>
<edge src_node="10" sink_node="3" switch_id="0"/>
<edge src_node="10" sink_node="4" switch_id="0"/>
<edge src_node="10" sink_node="5" switch_id="0"/>
<edge src_node="10" sink_node="6" switch_id="0"/>
<edge src_node="10" sink_node="7" switch_id="0"/>
<edge src_node="10" sink_node="24" switch_id="0"/>
<edge src_node="10" sink_node="12" switch_id="0"/>
<edge src_node="10" sink_node="54" switch_id="0"/>
<edge src_node="11" sink_node="2" switch_id="0"/>
<edge src_node="11" sink_node="3" switch_id="0"/>
<edge src_node="11" sink_node="4" switch_id="0"/>
<edge src_node="11" sink_node="5" switch_id="0"/>
<edge src_node="11" sink_node="6" switch_id="0"/>
<edge src_node="11" sink_node="7" switch_id="0"/>
<edge src_node="11" sink_node="25" switch_id="0"/>
<edge src_node="11" sink_node="13" switch_id="0"/>
<edge src_node="11" sink_node="55" switch_id="0"/>
<edge src_node="12" sink_node="2" switch_id="0"/>
<edge src_node="12" sink_node="3" switch_id="0"/>
<edge src_node="12" sink_node="4" switch_id="0"/>
<edge src_node="12" sink_node="5" switch_id="0"/>
<edge src_node="12" sink_node="6" switch_id="0"/>
<edge src_node="12" sink_node="7" switch_id="0"/>
<edge src_node="12" sink_node="10" switch_id="0"/>
<edge src_node="12" sink_node="24" switch_id="0"/>
<edge src_node="12" sink_node="54" switch_id="0"/>
<edge src_node="13" sink_node="2" switch_id="0"/>
<edge src_node="13" sink_node="3" switch_id="0"/>
<edge src_node="13" sink_node="4" switch_id="0"/>
<edge src_node="13" sink_node="5" switch_id="0"/>
<edge src_node="13" sink_node="6" switch_id="0"/>
<edge src_node="13" sink_node="7" switch_id="0"/>
<edge src_node="13" sink_node="11" switch_id="0"/>
<edge src_node="13" sink_node="25" switch_id="0"/>
<edge src_node="13" sink_node="55" switch_id="0"/>
<edge src_node="15" sink_node="22" switch_id="0"/>
<edge src_node="15" sink_node="23" switch_id="0"/>
<edge src_node="16" sink_node="14" switch_id="0"/>
<edge src_node="17" sink_node="14" switch_id="0"/>
<edge src_node="18" sink_node="14" switch_id="0"/>
<edge src_node="19" sink_node="14" switch_id="0"/>
<edge src_node="20" sink_node="14" switch_id="0"/>
<edge src_node="21" sink_node="14" switch_id="0"/>
<edge src_node="22" sink_node="24" switch_id="0"/>
<edge src_node="22" sink_node="25" switch_id="0"/>
<edge src_node="22" sink_node="26" switch_id="0"/>
<edge src_node="22" sink_node="27" switch_id="0"/>
<edge src_node="23" sink_node="24" switch_id="0"/>
<edge src_node="23" sink_node="25" switch_id="0"/>
<edge src_node="23" sink_node="26" switch_id="0"/>
<edge src_node="23" sink_node="27" switch_id="0"/>
<edge src_node="24" sink_node="16" switch_id="0"/>
<edge src_node="24" sink_node="17" switch_id="0"/>
<edge src_node="24" sink_node="18" switch_id="0"/>
<edge src_node="24" sink_node="19" switch_id="0"/>
<edge src_node="24" sink_node="20" switch_id="0"/>
<edge src_node="24" sink_node="21" switch_id="0"/>
<edge src_node="24" sink_node="38" switch_id="0"/>
<edge src_node="24" sink_node="26" switch_id="0"/>
<edge src_node="24" sink_node="68" switch_id="0"/>
<edge src_node="24" sink_node="10" switch_id="0"/>
<edge src_node="24" sink_node="12" switch_id="0"/>
<edge src_node="24" sink_node="54" switch_id="0"/>
<edge src_node="25" sink_node="16" switch_id="0"/>
<edge src_node="25" sink_node="17" switch_id="0"/>
<edge src_node="25" sink_node="18" switch_id="0"/>
<edge src_node="25" sink_node="19" switch_id="0"/>
<edge src_node="25" sink_node="20" switch_id="0"/>
<edge src_node="25" sink_node="21" switch_id="0"/>
<edge src_node="25" sink_node="39" switch_id="0"/>
<edge src_node="25" sink_node="27" switch_id="0"/>
<edge src_node="25" sink_node="69" switch_id="0"/>
<edge src_node="25" sink_node="11" switch_id="0"/>
<edge src_node="25" sink_node="13" switch_id="0"/>
<edge src_node="25" sink_node="55" switch_id="0"/>
<edge src_node="26" sink_node="16" switch_id="0"/>
<edge src_node="26" sink_node="17" switch_id="0"/>
<edge src_node="26" sink_node="18" switch_id="0"/>
<edge src_node="26" sink_node="19" switch_id="0"/>
<edge src_node="26" sink_node="20" switch_id="0"/>
<edge src_node="26" sink_node="21" switch_id="0"/>
<edge src_node="26" sink_node="24" switch_id="0"/>
<edge src_node="26" sink_node="38" switch_id="0"/>
<edge src_node="26" sink_node="68" switch_id="0"/>
<edge src_node="27" sink_node="16" switch_id="0"/>
<edge src_node="27" sink_node="17" switch_id="0"/>
<edge src_node="27" sink_node="18" switch_id="0"/>
<edge src_node="27" sink_node="19" switch_id="0"/>
<edge src_node="27" sink_node="20" switch_id="0"/>
<edge src_node="27" sink_node="21" switch_id="0"/>
<edge src_node="27" sink_node="25" switch_id="0"/>
<edge src_node="27" sink_node="39" switch_id="0"/>
<edge src_node="27" sink_node="69" switch_id="0"/>
<edge src_node="29" sink_node="36" switch_id="0"/>
<edge src_node="29" sink_node="37" switch_id="0"/>
<edge src_node="30" sink_node="28" switch_id="0"/>
<edge src_node="31" sink_node="28" switch_id="0"/>
<edge src_node="32" sink_node="28" switch_id="0"/>
<edge src_node="33" sink_node="28" switch_id="0"/>
<edge src_node="34" sink_node="28" switch_id="0"/>
<edge src_node="35" sink_node="28" switch_id="0"/>
<edge src_node="36" sink_node="38" switch_id="0"/>
<edge src_node="36" sink_node="39" switch_id="0"/>
<edge src_node="36" sink_node="40" switch_id="0"/>
<edge src_node="36" sink_node="41" switch_id="0"/>
<edge src_node="37" sink_node="38" switch_id="0"/>
<edge src_node="37" sink_node="39" switch_id="0"/>
<edge src_node="37" sink_node="40" switch_id="0"/>
<edge src_node="37" sink_node="41" switch_id="0"/>
<edge src_node="38" sink_node="30" switch_id="0"/>
<edge src_node="38" sink_node="31" switch_id="0"/>
<edge src_node="38" sink_node="32" switch_id="0"/>
<edge src_node="38" sink_node="33" switch_id="0"/>
<edge src_node="38" sink_node="34" switch_id="0"/>
<edge src_node="38" sink_node="35" switch_id="0"/>
<edge src_node="38" sink_node="40" switch_id="0"/>
<edge src_node="38" sink_node="82" switch_id="0"/>
<edge src_node="38" sink_node="24" switch_id="0"/>
<edge src_node="38" sink_node="26" switch_id="0"/>
<edge src_node="38" sink_node="68" switch_id="0"/>
<edge src_node="39" sink_node="30" switch_id="0"/>
<edge src_node="39" sink_node="31" switch_id="0"/>
<edge src_node="39" sink_node="32" switch_id="0"/>
<edge src_node="39" sink_node="33" switch_id="0"/>
<edge src_node="39" sink_node="34" switch_id="0"/>
<edge src_node="39" sink_node="35" switch_id="0"/>
<edge src_node="39" sink_node="41" switch_id="0"/>
<edge src_node="39" sink_node="83" switch_id="0"/>
<edge src_node="39" sink_node="25" switch_id="0"/>
<edge src_node="39" sink_node="27" switch_id="0"/>
<edge src_node="39" sink_node="69" switch_id="0"/>
<edge src_node="40" sink_node="30" switch_id="0"/>
<edge src_node="40" sink_node="31" switch_id="0"/>
<edge src_node="40" sink_node="32" switch_id="0"/>
<edge src_node="40" sink_node="33" switch_id="0"/>
<edge src_node="40" sink_node="34" switch_id="0"/>
<edge src_node="40" sink_node="35" switch_id="0"/>
<edge src_node="40" sink_node="38" switch_id="0"/>
<edge src_node="40" sink_node="82" switch_id="0"/>
<edge src_node="41" sink_node="30" switch_id="0"/>
<edge src_node="41" sink_node="31" switch_id="0"/>
<edge src_node="41" sink_node="32" switch_id="0"/>
<edge src_node="41" sink_node="33" switch_id="0"/>
<edge src_node="41" sink_node="34" switch_id="0"/>
<edge src_node="41" sink_node="35" switch_id="0"/>
<edge src_node="41" sink_node="39" switch_id="0"/>
<edge src_node="41" sink_node="83" switch_id="0"/>
<edge src_node="43" sink_node="50" switch_id="0"/>
<edge src_node="43" sink_node="51" switch_id="0"/>
<edge src_node="44" sink_node="42" switch_id="0"/>
<edge src_node="45" sink_node="42" switch_id="0"/>
<edge src_node="46" sink_node="42" switch_id="0"/>
<edge src_node="47" sink_node="42" switch_id="0"/>
<edge src_node="48" sink_node="42" switch_id="0"/>
<edge src_node="49" sink_node="42" switch_id="0"/>
<edge src_node="50" sink_node="52" switch_id="0"/>
<edge src_node="50" sink_node="53" switch_id="0"/>
<edge src_node="50" sink_node="54" switch_id="0"/>
<edge src_node="50" sink_node="55" switch_id="0"/>
<edge src_node="51" sink_node="52" switch_id="0"/>
<edge src_node="51" sink_node="53" switch_id="0"/>
<edge src_node="51" sink_node="54" switch_id="0"/>
<edge src_node="51" sink_node="55" switch_id="0"/>
<edge src_node="52" sink_node="44" switch_id="0"/>
<edge src_node="52" sink_node="45" switch_id="0"/>
<edge src_node="52" sink_node="46" switch_id="0"/>
<edge src_node="52" sink_node="47" switch_id="0"/>
<edge src_node="52" sink_node="48" switch_id="0"/>
<edge src_node="52" sink_node="49" switch_id="0"/>
<edge src_node="52" sink_node="66" switch_id="0"/>
<edge src_node="52" sink_node="54" switch_id="0"/>
<edge src_node="52" sink_node="96" switch_id="0"/>
<edge src_node="53" sink_node="44" switch_id="0"/>
<edge src_node="53" sink_node="45" switch_id="0"/>
<edge src_node="53" sink_node="46" switch_id="0"/>
<edge src_node="53" sink_node="47" switch_id="0"/>
<edge src_node="53" sink_node="48" switch_id="0"/>
<edge src_node="53" sink_node="49" switch_id="0"/>
<edge src_node="53" sink_node="67" switch_id="0"/>
<edge src_node="53" sink_node="55" switch_id="0"/>
<edge src_node="53" sink_node="97" switch_id="0"/>
<edge src_node="54" sink_node="44" switch_id="0"/>
<edge src_node="54" sink_node="45" switch_id="0"/>
<edge src_node="54" sink_node="46" switch_id="0"/>
<edge src_node="54" sink_node="47" switch_id="0"/>
<edge src_node="54" sink_node="48" switch_id="0"/>
<edge src_node="54" sink_node="49" switch_id="0"/>
<edge src_node="54" sink_node="52" switch_id="0"/>
<edge src_node="54" sink_node="66" switch_id="0"/>
<edge src_node="54" sink_node="96" switch_id="0"/>
<edge src_node="54" sink_node="10" switch_id="0"/>
<edge src_node="54" sink_node="24" switch_id="0"/>
<edge src_node="54" sink_node="12" switch_id="0"/>
<edge src_node="55" sink_node="44" switch_id="0"/>
<edge src_node="55" sink_node="45" switch_id="0"/>
<edge src_node="55" sink_node="46" switch_id="0"/>
<edge src_node="55" sink_node="47" switch_id="0"/>
<edge src_node="55" sink_node="48" switch_id="0"/>
<edge src_node="55" sink_node="49" switch_id="0"/>
<edge src_node="55" sink_node="53" switch_id="0"/>
<edge src_node="55" sink_node="67" switch_id="0"/>
<edge src_node="55" sink_node="97" switch_id="0"/>
<edge src_node="55" sink_node="11" switch_id="0"/>
<edge src_node="55" sink_node="25" switch_id="0"/>
<edge src_node="55" sink_node="13" switch_id="0"/>
<edge src_node="57" sink_node="64" switch_id="0"/>
<edge src_node="57" sink_node="65" switch_id="0"/>
<edge src_node="58" sink_node="56" switch_id="0"/>
<edge src_node="59" sink_node="56" switch_id="0"/>
<edge src_node="60" sink_node="56" switch_id="0"/>
<edge src_node="61" sink_node="56" switch_id="0"/>
<edge src_node="62" sink_node="56" switch_id="0"/>
<edge src_node="63" sink_node="56" switch_id="0"/>
<edge src_node="64" sink_node="66" switch_id="0"/>
<edge src_node="64" sink_node="67" switch_id="0"/>
<edge src_node="64" sink_node="68" switch_id="0"/>
<edge src_node="64" sink_node="69" switch_id="0"/>
<edge src_node="65" sink_node="66" switch_id="0"/>
<edge src_node="65" sink_node="67" switch_id="0"/>
<edge src_node="65" sink_node="68" switch_id="0"/>
<edge src_node="65" sink_node="69" switch_id="0"/>
<edge src_node="66" sink_node="58" switch_id="0"/>
<edge src_node="66" sink_node="59" switch_id="0"/>
<edge src_node="66" sink_node="60" switch_id="0"/>
<edge src_node="66" sink_node="61" switch_id="0"/>
<edge src_node="66" sink_node="62" switch_id="0"/>
<edge src_node="66" sink_node="63" switch_id="0"/>
<edge src_node="66" sink_node="80" switch_id="0"/>
<edge src_node="66" sink_node="68" switch_id="0"/>
<edge src_node="66" sink_node="110" switch_id="0"/>
<edge src_node="66" sink_node="52" switch_id="0"/>
<edge src_node="66" sink_node="54" switch_id="0"/>
<edge src_node="66" sink_node="96" switch_id="0"/>
<edge src_node="67" sink_node="58" switch_id="0"/>
<edge src_node="67" sink_node="59" switch_id="0"/>
<edge src_node="67" sink_node="60" switch_id="0"/>
<edge src_node="67" sink_node="61" switch_id="0"/>
<edge src_node="67" sink_node="62" switch_id="0"/>
<edge src_node="67" sink_node="63" switch_id="0"/>
<edge src_node="67" sink_node="81" switch_id="0"/>
<edge src_node="67" sink_node="69" switch_id="0"/>
<edge src_node="67" sink_node="111" switch_id="0"/>
<edge src_node="67" sink_node="53" switch_id="0"/>
<edge src_node="67" sink_node="55" switch_id="0"/>
<edge src_node="67" sink_node="97" switch_id="0"/>
<edge src_node="68" sink_node="58" switch_id="0"/>
<edge src_node="68" sink_node="59" switch_id="0"/>
<edge src_node="68" sink_node="60" switch_id="0"/>
<edge src_node="68" sink_node="61" switch_id="0"/>
<edge src_node="68" sink_node="62" switch_id="0"/>
<edge src_node="68" sink_node="63" switch_id="0"/>
<edge src_node="68" sink_node="66" switch_id="0"/>
<edge src_node="68" sink_node="80" switch_id="0"/>
<edge src_node="68" sink_node="110" switch_id="0"/>
<edge src_node="68" sink_node="24" switch_id="0"/>
<edge src_node="68" sink_node="38" switch_id="0"/>
<edge src_node="68" sink_node="26" switch_id="0"/>
<edge src_node="69" sink_node="58" switch_id="0"/>
<edge src_node="69" sink_node="59" switch_id="0"/>
<edge src_node="69" sink_node="60" switch_id="0"/>
<edge src_node="69" sink_node="61" switch_id="0"/>
<edge src_node="69" sink_node="62" switch_id="0"/>
<edge src_node="69" sink_node="63" switch_id="0"/>
<edge src_node="69" sink_node="67" switch_id="0"/>
<edge src_node="69" sink_node="81" switch_id="0"/>
<edge src_node="69" sink_node="111" switch_id="0"/>
<edge src_node="69" sink_node="25" switch_id="0"/>
<edge src_node="69" sink_node="39" switch_id="0"/>
<edge src_node="69" sink_node="27" switch_id="0"/>
<edge src_node="71" sink_node="78" switch_id="0"/>
<edge src_node="71" sink_node="79" switch_id="0"/>
<edge src_node="72" sink_node="70" switch_id="0"/>
<edge src_node="73" sink_node="70" switch_id="0"/>
<edge src_node="74" sink_node="70" switch_id="0"/>
<edge src_node="75" sink_node="70" switch_id="0"/>
<edge src_node="76" sink_node="70" switch_id="0"/>
<edge src_node="77" sink_node="70" switch_id="0"/>
<edge src_node="78" sink_node="80" switch_id="0"/>
<edge src_node="78" sink_node="81" switch_id="0"/>
<edge src_node="78" sink_node="82" switch_id="0"/>
<edge src_node="78" sink_node="83" switch_id="0"/>
<edge src_node="79" sink_node="80" switch_id="0"/>
<edge src_node="79" sink_node="81" switch_id="0"/>
<edge src_node="79" sink_node="82" switch_id="0"/>
<edge src_node="79" sink_node="83" switch_id="0"/>
<edge src_node="80" sink_node="72" switch_id="0"/>
<edge src_node="80" sink_node="73" switch_id="0"/>
<edge src_node="80" sink_node="74" switch_id="0"/>
<edge src_node="80" sink_node="75" switch_id="0"/>
<edge src_node="80" sink_node="76" switch_id="0"/>
<edge src_node="80" sink_node="77" switch_id="0"/>
<edge src_node="80" sink_node="82" switch_id="0"/>
<edge src_node="80" sink_node="124" switch_id="0"/>
<edge src_node="80" sink_node="66" switch_id="0"/>
<edge src_node="80" sink_node="68" switch_id="0"/>
<edge src_node="80" sink_node="110" switch_id="0"/>
<edge src_node="81" sink_node="72" switch_id="0"/>
<edge src_node="81" sink_node="73" switch_id="0"/>
<edge src_node="81" sink_node="74" switch_id="0"/>
<edge src_node="81" sink_node="75" switch_id="0"/>
<edge src_node="81" sink_node="76" switch_id="0"/>
<edge src_node="81" sink_node="77" switch_id="0"/>
<edge src_node="81" sink_node="83" switch_id="0"/>
<edge src_node="81" sink_node="125" switch_id="0"/>
<edge src_node="81" sink_node="67" switch_id="0"/>
<edge src_node="81" sink_node="69" switch_id="0"/>
<edge src_node="81" sink_node="111" switch_id="0"/>
<edge src_node="82" sink_node="72" switch_id="0"/>
<edge src_node="82" sink_node="73" switch_id="0"/>
<edge src_node="82" sink_node="74" switch_id="0"/>
<edge src_node="82" sink_node="75" switch_id="0"/>
<edge src_node="82" sink_node="76" switch_id="0"/>
<edge src_node="82" sink_node="77" switch_id="0"/>
<edge src_node="82" sink_node="80" switch_id="0"/>
<edge src_node="82" sink_node="124" switch_id="0"/>
<edge src_node="82" sink_node="38" switch_id="0"/>
<edge src_node="82" sink_node="40" switch_id="0"/>
<edge src_node="83" sink_node="72" switch_id="0"/>
<edge src_node="83" sink_node="73" switch_id="0"/>
<edge src_node="83" sink_node="74" switch_id="0"/>
<edge src_node="83" sink_node="75" switch_id="0"/>
<edge src_node="83" sink_node="76" switch_id="0"/>
<edge src_node="83" sink_node="77" switch_id="0"/>
<edge src_node="83" sink_node="81" switch_id="0"/>
<edge src_node="83" sink_node="125" switch_id="0"/>
<edge src_node="83" sink_node="39" switch_id="0"/>
<edge src_node="83" sink_node="41" switch_id="0"/>
<edge src_node="85" sink_node="92" switch_id="0"/>
<edge src_node="85" sink_node="93" switch_id="0"/>
<edge src_node="86" sink_node="84" switch_id="0"/>
<edge src_node="87" sink_node="84" switch_id="0"/>
<edge src_node="88" sink_node="84" switch_id="0"/>
<edge src_node="89" sink_node="84" switch_id="0"/>
<edge src_node="90" sink_node="84" switch_id="0"/>
<edge src_node="91" sink_node="84" switch_id="0"/>
<edge src_node="92" sink_node="94" switch_id="0"/>
<edge src_node="92" sink_node="95" switch_id="0"/>
<edge src_node="92" sink_node="96" switch_id="0"/>
<edge src_node="92" sink_node="97" switch_id="0"/>
<edge src_node="93" sink_node="94" switch_id="0"/>
<edge src_node="93" sink_node="95" switch_id="0"/>
<edge src_node="93" sink_node="96" switch_id="0"/>
<edge src_node="93" sink_node="97" switch_id="0"/>
<edge src_node="94" sink_node="86" switch_id="0"/>
<edge src_node="94" sink_node="87" switch_id="0"/>
<edge src_node="94" sink_node="88" switch_id="0"/>
<edge src_node="94" sink_node="89" switch_id="0"/>
<edge src_node="94" sink_node="90" switch_id="0"/>
<edge src_node="94" sink_node="91" switch_id="0"/>
<edge src_node="94" sink_node="108" switch_id="0"/>
<edge src_node="94" sink_node="96" switch_id="0"/>
<edge src_node="95" sink_node="86" switch_id="0"/>
<edge src_node="95" sink_node="87" switch_id="0"/>
<edge src_node="95" sink_node="88" switch_id="0"/>
<edge src_node="95" sink_node="89" switch_id="0"/>
<edge src_node="95" sink_node="90" switch_id="0"/>
<edge src_node="95" sink_node="91" switch_id="0"/>
<edge src_node="95" sink_node="109" switch_id="0"/>
<edge src_node="95" sink_node="97" switch_id="0"/>
<edge src_node="96" sink_node="86" switch_id="0"/>
<edge src_node="96" sink_node="87" switch_id="0"/>
<edge src_node="96" sink_node="88" switch_id="0"/>
<edge src_node="96" sink_node="89" switch_id="0"/>
<edge src_node="96" sink_node="90" switch_id="0"/>
<edge src_node="96" sink_node="91" switch_id="0"/>
<edge src_node="96" sink_node="94" switch_id="0"/>
<edge src_node="96" sink_node="108" switch_id="0"/>
<edge src_node="96" sink_node="52" switch_id="0"/>
<edge src_node="96" sink_node="66" switch_id="0"/>
<edge src_node="96" sink_node="54" switch_id="0"/>
<edge src_node="97" sink_node="86" switch_id="0"/>
<edge src_node="97" sink_node="87" switch_id="0"/>
<edge src_node="97" sink_node="88" switch_id="0"/>
<edge src_node="97" sink_node="89" switch_id="0"/>
<edge src_node="97" sink_node="90" switch_id="0"/>
<edge src_node="97" sink_node="91" switch_id="0"/>
<edge src_node="97" sink_node="95" switch_id="0"/>
<edge src_node="97" sink_node="109" switch_id="0"/>
<edge src_node="97" sink_node="53" switch_id="0"/>
<edge src_node="97" sink_node="67" switch_id="0"/>
<edge src_node="97" sink_node="55" switch_id="0"/>
<edge src_node="99" sink_node="106" switch_id="0"/>
<edge src_node="99" sink_node="107" switch_id="0"/>
<edge src_node="100" sink_node="98" switch_id="0"/>
<edge src_node="101" sink_node="98" switch_id="0"/>
<edge src_node="102" sink_node="98" switch_id="0"/>
<edge src_node="103" sink_node="98" switch_id="0"/>
<edge src_node="104" sink_node="98" switch_id="0"/>
<edge src_node="105" sink_node="98" switch_id="0"/>
<edge src_node="106" sink_node="108" switch_id="0"/>
<edge src_node="106" sink_node="109" switch_id="0"/>
<edge src_node="106" sink_node="110" switch_id="0"/>
<edge src_node="106" sink_node="111" switch_id="0"/>
<edge src_node="107" sink_node="108" switch_id="0"/>
<edge src_node="107" sink_node="109" switch_id="0"/>
<edge src_node="107" sink_node="110" switch_id="0"/>
<edge src_node="107" sink_node="111" switch_id="0"/>
<edge src_node="108" sink_node="100" switch_id="0"/>
<edge src_node="108" sink_node="101" switch_id="0"/>
<edge src_node="108" sink_node="102" switch_id="0"/>
<edge src_node="108" sink_node="103" switch_id="0"/>
<edge src_node="108" sink_node="104" switch_id="0"/>
<edge src_node="108" sink_node="105" switch_id="0"/>
<edge src_node="108" sink_node="122" switch_id="0"/>
<edge src_node="108" sink_node="110" switch_id="0"/>
<edge src_node="108" sink_node="94" switch_id="0"/>
<edge src_node="108" sink_node="96" switch_id="0"/>
<edge src_node="109" sink_node="100" switch_id="0"/>
<edge src_node="109" sink_node="101" switch_id="0"/>
<edge src_node="109" sink_node="102" switch_id="0"/>
<edge src_node="109" sink_node="103" switch_id="0"/>
<edge src_node="109" sink_node="104" switch_id="0"/>
<edge src_node="109" sink_node="105" switch_id="0"/>
<edge src_node="109" sink_node="123" switch_id="0"/>
<edge src_node="109" sink_node="111" switch_id="0"/>
<edge src_node="109" sink_node="95" switch_id="0"/>
<edge src_node="109" sink_node="97" switch_id="0"/>
<edge src_node="110" sink_node="100" switch_id="0"/>
<edge src_node="110" sink_node="101" switch_id="0"/>
<edge src_node="110" sink_node="102" switch_id="0"/>
<edge src_node="110" sink_node="103" switch_id="0"/>
<edge src_node="110" sink_node="104" switch_id="0"/>
<edge src_node="110" sink_node="105" switch_id="0"/>
<edge src_node="110" sink_node="108" switch_id="0"/>
<edge src_node="110" sink_node="122" switch_id="0"/>
<edge src_node="110" sink_node="66" switch_id="0"/>
<edge src_node="110" sink_node="80" switch_id="0"/>
<edge src_node="110" sink_node="68" switch_id="0"/>
<edge src_node="111" sink_node="100" switch_id="0"/>
<edge src_node="111" sink_node="101" switch_id="0"/>
<edge src_node="111" sink_node="102" switch_id="0"/>
<edge src_node="111" sink_node="103" switch_id="0"/>
<edge src_node="111" sink_node="104" switch_id="0"/>
<edge src_node="111" sink_node="105" switch_id="0"/>
<edge src_node="111" sink_node="109" switch_id="0"/>
<edge src_node="111" sink_node="123" switch_id="0"/>
<edge src_node="111" sink_node="67" switch_id="0"/>
<edge src_node="111" sink_node="81" switch_id="0"/>
<edge src_node="111" sink_node="69" switch_id="0"/>
<edge src_node="113" sink_node="120" switch_id="0"/>
<edge src_node="113" sink_node="121" switch_id="0"/>
<edge src_node="114" sink_node="112" switch_id="0"/>
<edge src_node="115" sink_node="112" switch_id="0"/>
<edge src_node="116" sink_node="112" switch_id="0"/>
<edge src_node="117" sink_node="112" switch_id="0"/>
<edge src_node="118" sink_node="112" switch_id="0"/>
<edge src_node="119" sink_node="112" switch_id="0"/>
<edge src_node="120" sink_node="122" switch_id="0"/>
<edge src_node="120" sink_node="123" switch_id="0"/>
<edge src_node="120" sink_node="124" switch_id="0"/>
<edge src_node="120" sink_node="125" switch_id="0"/>
<edge src_node="121" sink_node="122" switch_id="0"/>
<edge src_node="121" sink_node="123" switch_id="0"/>
<edge src_node="121" sink_node="124" switch_id="0"/>
<edge src_node="121" sink_node="125" switch_id="0"/>
<edge src_node="122" sink_node="114" switch_id="0"/>
<edge src_node="122" sink_node="115" switch_id="0"/>
<edge src_node="122" sink_node="116" switch_id="0"/>
<edge src_node="122" sink_node="117" switch_id="0"/>
<edge src_node="122" sink_node="118" switch_id="0"/>
<edge src_node="122" sink_node="119" switch_id="0"/>
<edge src_node="122" sink_node="124" switch_id="0"/>
<edge src_node="122" sink_node="108" switch_id="0"/>
<edge src_node="122" sink_node="110" switch_id="0"/>
<edge src_node="123" sink_node="114" switch_id="0"/>
<edge src_node="123" sink_node="115" switch_id="0"/>
<edge src_node="123" sink_node="116" switch_id="0"/>
<edge src_node="123" sink_node="117" switch_id="0"/>
<edge src_node="123" sink_node="118" switch_id="0"/>
<edge src_node="123" sink_node="119" switch_id="0"/>
<edge src_node="123" sink_node="125" switch_id="0"/>
<edge src_node="123" sink_node="109" switch_id="0"/>
<edge src_node="123" sink_node="111" switch_id="0"/>
<edge src_node="124" sink_node="114" switch_id="0"/>
<edge src_node="124" sink_node="115" switch_id="0"/>
<edge src_node="124" sink_node="116" switch_id="0"/>
<edge src_node="124" sink_node="117" switch_id="0"/>
<edge src_node="124" sink_node="118" switch_id="0"/>
<edge src_node="124" sink_node="119" switch_id="0"/>
<edge src_node="124" sink_node="122" switch_id="0"/>
<edge src_node="124" sink_node="80" switch_id="0"/>
<edge src_node="124" sink_node="82" switch_id="0"/>
<edge src_node="125" sink_node="114" switch_id="0"/>
<edge src_node="125" sink_node="115" switch_id="0"/>
<edge src_node="125" sink_node="116" switch_id="0"/>
<edge src_node="125" sink_node="117" switch_id="0"/>
<edge src_node="125" sink_node="118" switch_id="0"/>
<edge src_node="125" sink_node="119" switch_id="0"/>
<edge src_node="125" sink_node="123" switch_id="0"/>
<edge src_node="125" sink_node="81" switch_id="0"/>
<edge src_node="125" sink_node="83" switch_id="0"/>
</rr_edges>
</rr_graph>
