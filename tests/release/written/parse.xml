<?xml version="1.0" encoding="UTF-8"?>
<ucp-parses version="1">
<source file="given/errors.grm">deferror gender &quot;the article has the wrong gender&quot;

defrule wrong_gender {
  &lt;&amp; err code&gt; :=: 'gender, &lt;&amp; err start&gt; :=: !a, &lt;&amp; err stop&gt; :=: !c, &lt;&amp; err want gender&gt; :=: &lt;* gender&gt;
}
</source>
<source file="given/np.grm">load &quot;errors.grm&quot;

defrule np word.cat {
  &lt;* word.cat&gt; = 'ART, &lt;&amp; gender&gt; :=: &lt;* gender&gt;, advance,
  &lt;* word.cat&gt; = 'NOUN, &lt;&amp; phr.cat&gt; :=: 'np, &lt;&amp; head&gt; :=: &lt;* lem&gt;,
  (&lt;&amp; gender&gt; :=: &lt;* gender&gt; / wrong_gender),
  store
}
</source>
<sentence number="1" tasks="3" count="2">
<input>(#(ett AN) #(träd NN))</input>
<word>ett</word>
<word>träd</word>
<edge number="0" start="0" stop="0" active="true" creator="0" label="np" filter="word.cat">
 <value/>
 <frame rule="start.rule" line="0" calls="np"/>
 <frame rule="np" line="0"/>
</edge>
<edge number="1" start="0" stop="1" active="false" creator="0" label="ART">
 <value><value name="word.cat" atom="ART"/><value name="gender" atom="neutr"/><value name="lem" atom="ett"/></value>
</edge>
<edge number="2" start="1" stop="2" active="false" creator="0" label="NOUN">
 <value><value name="word.cat" atom="NOUN"/><value name="gender" atom="neutr"/><value name="numb" atom="sing"/><value name="lem" atom="träd"/></value>
</edge>
<edge number="3" start="1" stop="2" active="false" creator="0" label="NOUN">
 <value><value name="word.cat" atom="NOUN"/><value name="gender" atom="neutr"/><value name="numb" atom="plur"/><value name="lem" atom="träd"/></value>
</edge>
<edge number="4" start="0" stop="1" active="true" creator="0" label="np" filter="word.cat">
 <value><value name="gender" atom="neutr"/></value>
 <frame rule="np" line="4"/>
 <frame rule="np" line="0"/>
 <from active="0" passive="1" role="joined" rule="np"/>
</edge>
<edge number="5" start="0" stop="2" active="false" creator="2" label="np" reported="true">
 <value><value name="gender" atom="neutr"/><value name="phr.cat" atom="np"/><value name="head" atom="träd"/></value>
 <from active="4" passive="3" role="joined" rule="np"/>
 <from active="4" passive="2" role="joined" rule="np"/>
</edge>
 <built edge="0" new="true"/>
 <built edge="1" new="true"/>
 <filter active="0" passive="1" passed="true"/>
 <built edge="2" new="true"/>
 <built edge="3" new="true"/>
<task number="0" creator="0" active="0" passive="1" rule="np">
 <operation rule="np" file="given/np.grm" line="4" depth="0" outcome="succeeds" text="&lt;* word.cat&gt; = 'ART"/>
 <operation rule="np" file="given/np.grm" line="4" depth="0" outcome="succeeds" text="&lt;&amp; gender&gt; :=: &lt;* gender&gt;"/>
 <operation rule="np" file="given/np.grm" line="4" depth="0" outcome="waits" text="advance"/>
 <built edge="4" new="true"/>
 <filter active="4" passive="2" passed="true"/>
 <filter active="4" passive="3" passed="true"/>
 <end outcome="advanced"/>
</task>
<task number="2" creator="0" active="4" passive="3" rule="np">
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;* word.cat&gt; = 'NOUN"/>
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;&amp; phr.cat&gt; :=: 'np"/>
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;&amp; head&gt; :=: &lt;* lem&gt;"/>
 <operation rule="np" file="given/np.grm" line="6" depth="0" outcome="succeeds" text="&lt;&amp; gender&gt; :=: &lt;* gender&gt;"/>
 <operation rule="np" file="given/np.grm" line="7" depth="0" outcome="succeeds" text="store"/>
 <built edge="5" new="true"/>
 <filter active="0" passive="5" passed="false"/>
 <operation rule="np" file="given/np.grm" line="3" depth="0" outcome="succeeds" text="end of np"/>
 <end outcome="succeeded"/>
</task>
<task number="1" creator="0" active="4" passive="2" rule="np">
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;* word.cat&gt; = 'NOUN"/>
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;&amp; phr.cat&gt; :=: 'np"/>
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;&amp; head&gt; :=: &lt;* lem&gt;"/>
 <operation rule="np" file="given/np.grm" line="6" depth="0" outcome="succeeds" text="&lt;&amp; gender&gt; :=: &lt;* gender&gt;"/>
 <operation rule="np" file="given/np.grm" line="7" depth="0" outcome="succeeds" text="store"/>
 <built edge="5" new="false"/>
 <operation rule="np" file="given/np.grm" line="3" depth="0" outcome="succeeds" text="end of np"/>
 <end outcome="succeeded"/>
</task>
</sentence>
<sentence number="2" tasks="3" count="2">
<input>(#(en AU) #(träd NN))</input>
<word>en</word>
<word>träd</word>
<edge number="0" start="0" stop="0" active="true" creator="0" label="np" filter="word.cat">
 <value/>
 <frame rule="start.rule" line="0" calls="np"/>
 <frame rule="np" line="0"/>
</edge>
<edge number="1" start="0" stop="1" active="false" creator="0" label="ART">
 <value><value name="word.cat" atom="ART"/><value name="gender" atom="utr"/><value name="lem" atom="en"/></value>
</edge>
<edge number="2" start="1" stop="2" active="false" creator="0" label="NOUN">
 <value><value name="word.cat" atom="NOUN"/><value name="gender" atom="neutr"/><value name="numb" atom="sing"/><value name="lem" atom="träd"/></value>
</edge>
<edge number="3" start="1" stop="2" active="false" creator="0" label="NOUN">
 <value><value name="word.cat" atom="NOUN"/><value name="gender" atom="neutr"/><value name="numb" atom="plur"/><value name="lem" atom="träd"/></value>
</edge>
<edge number="4" start="0" stop="1" active="true" creator="0" label="np" filter="word.cat">
 <value><value name="gender" atom="utr"/></value>
 <frame rule="np" line="4"/>
 <frame rule="np" line="0"/>
 <from active="0" passive="1" role="joined" rule="np"/>
</edge>
<edge number="5" start="0" stop="2" active="false" creator="2" label="np" reported="true" errors="true">
 <value><value name="gender" atom="utr"/><value name="phr.cat" atom="np"/><value name="head" atom="träd"/><value name="err"><value name="code" atom="gender"/><value name="start" atom="0"/><value name="stop" atom="2"/><value name="want"><value name="gender" atom="neutr"/></value></value></value>
 <from active="4" passive="3" role="joined" rule="np"/>
 <from active="4" passive="2" role="joined" rule="np"/>
</edge>
<error code="gender" start="0" stop="2">the article has the wrong gender</error>
 <built edge="0" new="true"/>
 <built edge="1" new="true"/>
 <filter active="0" passive="1" passed="true"/>
 <built edge="2" new="true"/>
 <built edge="3" new="true"/>
<task number="0" creator="0" active="0" passive="1" rule="np">
 <operation rule="np" file="given/np.grm" line="4" depth="0" outcome="succeeds" text="&lt;* word.cat&gt; = 'ART"/>
 <operation rule="np" file="given/np.grm" line="4" depth="0" outcome="succeeds" text="&lt;&amp; gender&gt; :=: &lt;* gender&gt;"/>
 <operation rule="np" file="given/np.grm" line="4" depth="0" outcome="waits" text="advance"/>
 <built edge="4" new="true"/>
 <filter active="4" passive="2" passed="true"/>
 <filter active="4" passive="3" passed="true"/>
 <end outcome="advanced"/>
</task>
<task number="2" creator="0" active="4" passive="3" rule="np">
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;* word.cat&gt; = 'NOUN"/>
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;&amp; phr.cat&gt; :=: 'np"/>
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;&amp; head&gt; :=: &lt;* lem&gt;"/>
 <operation rule="np" file="given/np.grm" line="6" depth="0" outcome="fails" text="&lt;&amp; gender&gt; :=: &lt;* gender&gt;" reason="&lt;&amp; gender&gt; is 'utr, but &lt;* gender&gt; is 'neutr"/>
 <operation rule="np" file="given/np.grm" line="6" depth="0" outcome="calls" text="wrong_gender"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="4" depth="1" outcome="succeeds" text="&lt;&amp; err code&gt; :=: 'gender"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="4" depth="1" outcome="succeeds" text="&lt;&amp; err start&gt; :=: !a"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="4" depth="1" outcome="succeeds" text="&lt;&amp; err stop&gt; :=: !c"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="4" depth="1" outcome="succeeds" text="&lt;&amp; err want gender&gt; :=: &lt;* gender&gt;"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="3" depth="1" outcome="succeeds" text="end of wrong_gender"/>
 <operation rule="np" file="given/np.grm" line="7" depth="0" outcome="succeeds" text="store"/>
 <built edge="5" new="true"/>
 <filter active="0" passive="5" passed="false"/>
 <operation rule="np" file="given/np.grm" line="3" depth="0" outcome="succeeds" text="end of np"/>
 <end outcome="succeeded"/>
</task>
<task number="1" creator="0" active="4" passive="2" rule="np">
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;* word.cat&gt; = 'NOUN"/>
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;&amp; phr.cat&gt; :=: 'np"/>
 <operation rule="np" file="given/np.grm" line="5" depth="0" outcome="succeeds" text="&lt;&amp; head&gt; :=: &lt;* lem&gt;"/>
 <operation rule="np" file="given/np.grm" line="6" depth="0" outcome="fails" text="&lt;&amp; gender&gt; :=: &lt;* gender&gt;" reason="&lt;&amp; gender&gt; is 'utr, but &lt;* gender&gt; is 'neutr"/>
 <operation rule="np" file="given/np.grm" line="6" depth="0" outcome="calls" text="wrong_gender"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="4" depth="1" outcome="succeeds" text="&lt;&amp; err code&gt; :=: 'gender"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="4" depth="1" outcome="succeeds" text="&lt;&amp; err start&gt; :=: !a"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="4" depth="1" outcome="succeeds" text="&lt;&amp; err stop&gt; :=: !c"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="4" depth="1" outcome="succeeds" text="&lt;&amp; err want gender&gt; :=: &lt;* gender&gt;"/>
 <operation rule="wrong_gender" file="given/errors.grm" line="3" depth="1" outcome="succeeds" text="end of wrong_gender"/>
 <operation rule="np" file="given/np.grm" line="7" depth="0" outcome="succeeds" text="store"/>
 <built edge="5" new="false"/>
 <operation rule="np" file="given/np.grm" line="3" depth="0" outcome="succeeds" text="end of np"/>
 <end outcome="succeeded"/>
</task>
</sentence>
</ucp-parses>
