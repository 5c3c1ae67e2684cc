<?xml version="1.0" encoding="utf-8"?>
<XTbML>
<ContentClassification><ContentType tc="4">Insured Lives Mortality</ContentType><TableName>Made up</TableName></ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef><AxisName>Age</AxisName></AxisDef><AxisDef><AxisName>Duration</AxisName></AxisDef></MetaData>
<Values><Axis t="60"><Axis><Y t="1">0.002</Y><Y t="2">0.006</Y></Axis></Axis></Values></Table>
<Table><MetaData><AxisDef><AxisName>Age</AxisName></AxisDef></MetaData>
<Values><Axis><Y t="62">0.012</Y><Y t="63">1</Y></Axis></Values></Table>
</XTbML>
