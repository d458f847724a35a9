<?xml version="1.0" encoding="UTF-8"?>
<ucp-parses version="1">
<source file="given/tiny.grm">goal np
beam 8 5 22 40 22
deferror gender &quot;the genders differ&quot;
defset modifiers { ADJ 'PART }

defrule np { &lt;* word.cat&gt; = 'ART, role 'determiner, &lt;&amp; gender&gt; :=: &lt;* gender&gt;, advance(rest, &lt;&amp;&gt;) }

# Takes adjectives, and then the noun.
defrule rest {
  &lt;* word.cat&gt; in modifiers, cost 1, role 'modifier, advance(rest, &lt;&amp;&gt;)
  / &lt;* word.cat&gt; = 'NOUN, role 'head, agree, &lt;&amp; phrase phr.cat&gt; :=: 'np, store(&lt;&amp; phrase&gt;)
}

defrule agree {
  &lt;&amp; gender&gt; = &lt;* gender&gt;
  / cost 8, &lt;* fault code&gt; :=: 'gender, &lt;* fault want gender&gt; :=: &lt;* gender&gt;, report &lt;* fault&gt;
}
</source>
<sentence number="1" tasks="5" count="2">
<input>En bra hus</input>
<word>En</word>
<word>bra</word>
<word>hus</word>
<edge number="0" start="0" stop="0" active="true" creator="0" label="np" cost="0">
 <value/>
 <frame rule="start.rule" line="0" calls="np"/>
 <frame rule="np" line="0"/>
</edge>
<edge number="1" start="0" stop="1" active="false" creator="0" label="ART" cost="0">
 <value><value name="word.cat" atom="ART"/><value name="gender" atom="utr"/><value name="lem" atom="en"/></value>
</edge>
<edge number="2" start="1" stop="2" active="false" creator="0" label="ADJ" cost="0">
 <value><value name="word.cat" atom="ADJ"/><value name="lem" atom="bra"/></value>
</edge>
<edge number="3" start="2" stop="3" active="false" creator="0" label="NOUN" cost="0">
 <value><value name="word.cat" atom="NOUN"/><value name="gender" atom="neutr"/><value name="numb" atom="sing"/><value name="lem" atom="hus"/></value>
</edge>
<edge number="4" start="2" stop="3" active="false" creator="0" label="NOUN" cost="3">
 <value><value name="word.cat" atom="NOUN"/><value name="gender" atom="neutr"/><value name="numb" atom="plur"/><value name="lem" atom="hus"/><value name="cost" atom="3"/></value>
</edge>
<edge number="5" start="0" stop="1" active="true" creator="0" label="rest" cost="0">
 <value><value name="gender" atom="utr"/></value>
 <frame rule="start.rule" line="0" calls="rest"/>
 <frame rule="rest" line="0"/>
 <from active="0" passive="1" role="joined" rule="np" as="determiner"/>
</edge>
<edge number="6" start="0" stop="2" active="true" creator="1" label="rest" cost="1">
 <value><value name="gender" atom="utr"/></value>
 <frame rule="start.rule" line="0" calls="rest"/>
 <frame rule="rest" line="0"/>
 <from active="5" passive="2" role="joined" rule="rest" cost="1" as="modifier"/>
</edge>
<edge number="7" start="0" stop="3" active="false" creator="3" label="np" reported="true" errors="true" codes="gender" cost="9">
 <value><value name="phr.cat" atom="np"/></value>
 <from active="6" passive="3" role="joined" rule="rest" cost="8" as="head"/>
 <from active="6" passive="4" role="joined" rule="rest" cost="8" as="head"/>
</edge>
<error code="gender" start="0" stop="3">the genders differ</error>
 <built edge="0" new="true"/>
 <built edge="1" new="true"/>
 <built edge="2" new="true"/>
 <built edge="3" new="true"/>
 <built edge="4" new="true"/>
<task number="0" creator="0" active="0" passive="1" rule="np">
 <operation rule="np" file="given/tiny.grm" line="6" depth="0" outcome="succeeds" text="&lt;* word.cat&gt; = 'ART"/>
 <operation rule="np" file="given/tiny.grm" line="6" depth="0" outcome="succeeds" text="role 'determiner"/>
 <operation rule="np" file="given/tiny.grm" line="6" depth="0" outcome="succeeds" text="&lt;&amp; gender&gt; :=: &lt;* gender&gt;"/>
 <operation rule="np" file="given/tiny.grm" line="6" depth="0" outcome="waits" text="advance(rest, &lt;&amp;&gt;)"/>
 <built edge="5" new="true"/>
 <end outcome="advanced"/>
</task>
<task number="1" creator="0" active="5" passive="2" rule="rest">
 <operation rule="rest" file="given/tiny.grm" line="10" depth="0" outcome="succeeds" text="&lt;* word.cat&gt; in modifiers"/>
 <operation rule="rest" file="given/tiny.grm" line="10" depth="0" outcome="succeeds" text="cost 1"/>
 <operation rule="rest" file="given/tiny.grm" line="10" depth="0" outcome="succeeds" text="role 'modifier"/>
 <operation rule="rest" file="given/tiny.grm" line="10" depth="0" outcome="waits" text="advance(rest, &lt;&amp;&gt;)"/>
 <built edge="6" new="true"/>
 <end outcome="advanced"/>
</task>
<task number="3" creator="1" active="6" passive="4" rule="rest">
 <operation rule="rest" file="given/tiny.grm" line="10" depth="0" outcome="fails" text="&lt;* word.cat&gt; in modifiers" reason="&lt;* word.cat&gt; is 'NOUN, which is not in modifiers"/>
 <operation rule="rest" file="given/tiny.grm" line="11" depth="0" outcome="succeeds" text="&lt;* word.cat&gt; = 'NOUN"/>
 <operation rule="rest" file="given/tiny.grm" line="11" depth="0" outcome="succeeds" text="role 'head"/>
 <operation rule="rest" file="given/tiny.grm" line="11" depth="0" outcome="calls" text="agree"/>
 <operation rule="agree" file="given/tiny.grm" line="15" depth="1" outcome="fails" text="&lt;&amp; gender&gt; = &lt;* gender&gt;" reason="&lt;&amp; gender&gt; is 'utr, but &lt;* gender&gt; is 'neutr"/>
 <operation rule="agree" file="given/tiny.grm" line="16" depth="1" outcome="succeeds" text="cost 8"/>
 <operation rule="agree" file="given/tiny.grm" line="16" depth="1" outcome="succeeds" text="&lt;* fault code&gt; :=: 'gender"/>
 <operation rule="agree" file="given/tiny.grm" line="16" depth="1" outcome="succeeds" text="&lt;* fault want gender&gt; :=: &lt;* gender&gt;"/>
 <operation rule="agree" file="given/tiny.grm" line="16" depth="1" outcome="succeeds" text="report &lt;* fault&gt;"/>
 <operation rule="agree" file="given/tiny.grm" line="14" depth="1" outcome="succeeds" text="end of agree"/>
 <operation rule="rest" file="given/tiny.grm" line="11" depth="0" outcome="succeeds" text="&lt;&amp; phrase phr.cat&gt; :=: 'np"/>
 <operation rule="rest" file="given/tiny.grm" line="11" depth="0" outcome="succeeds" text="store(&lt;&amp; phrase&gt;)"/>
 <built edge="7" new="true"/>
 <operation rule="rest" file="given/tiny.grm" line="9" depth="0" outcome="succeeds" text="end of rest"/>
 <end outcome="succeeded"/>
</task>
</sentence>
</ucp-parses>
