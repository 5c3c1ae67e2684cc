#pragma once

#include <string>
#include <string_view>

#include "riserva/core/version.hpp"
#include "riserva/report/parts/html.hpp"

namespace riserva::detail {

// Blue and orange, which people with any common colour blindness tell apart. Print is always light.
inline constexpr std::string_view page_style = R"css(
:root{color-scheme:light dark;--paper:#fff;--ink:#1b2430;--soft:#566170;--rule:#d9dee5;--tint:#f3f6f9;
--blue:#0b6aa8;--orange:#c25a00;--low:#4a9fd8;--high:#f0942f}
@media screen and (prefers-color-scheme:dark){:root{--paper:#13171d;--ink:#e7ebf0;--soft:#a3adba;--rule:#323a45;
--tint:#1c222b;--blue:#62b4ea;--orange:#f2a446;--low:#1f6ea6;--high:#a85c0c}}
*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}
body{margin:0 auto;padding:36px 28px;max-width:1016px;background:var(--paper);color:var(--ink);
font:15px/1.5 system-ui,"Segoe UI",Helvetica,Arial,sans-serif;font-variant-numeric:tabular-nums}
h1{font-size:28px;line-height:1.2;margin:0 0 4px;overflow-wrap:anywhere}
h2{font-size:19px;margin:38px 0 6px;padding-top:14px;border-top:1px solid var(--rule);break-after:avoid}
article{margin-top:72px;padding-top:24px;border-top:3px solid var(--ink);break-before:page}
p{margin:6px 0 12px}a{color:var(--blue)}.note,footer,summary{color:var(--soft);font-size:14px}
.note{break-after:avoid;break-inside:avoid}footer{margin-top:40px}summary{cursor:pointer}
.figures{display:flex;flex-wrap:wrap;gap:12px;margin:22px 0 14px}
.figure{flex:1 1 0;padding:14px 16px;background:var(--tint);border-radius:6px}
.figure span{display:block;color:var(--soft);font-size:13px}.figure b{font-size:21px;white-space:nowrap}
.figure:first-child b{color:var(--blue)}
.warnings{margin:14px 0;padding:8px 16px 8px 34px;border-left:4px solid var(--orange);background:var(--tint)}
.warnings li{margin:4px 0;overflow-wrap:anywhere}.warnings span{color:var(--soft)}
.scroll{overflow-x:auto;margin:12px 0}table{border-collapse:collapse;font-size:14px;min-width:50%}
.opening table,.segments table,table.full{width:100%}table.grid{font-size:13px;min-width:0}
th,td{padding:4px 0 4px 18px;text-align:right;white-space:nowrap;border-bottom:1px solid var(--rule)}
.grid th,.grid td{padding:3px 4px 3px 8px;min-width:60px}tr{break-inside:avoid}
thead th{color:var(--soft);border-bottom-color:var(--soft)}tbody th{font-weight:400}
tr>th:first-child{text-align:left;padding-left:0}.segments tbody th{white-space:normal;overflow-wrap:anywhere}
.words{text-align:left;white-space:normal;overflow-wrap:anywhere}
.total th,.total td{font-weight:700;border-bottom:0}.latest{font-weight:700;background:var(--tint)}
.out{text-decoration:line-through}
pre{padding:12px;background:var(--tint);white-space:pre-wrap;overflow-wrap:anywhere;font-size:13px}
.charts{display:flex;flex-wrap:wrap;gap:0 12px}.charts svg{flex:1 1 200px;min-width:0}
svg{display:block;width:100%;height:auto;margin:8px 0;break-inside:avoid}
svg text{fill:var(--soft);font-size:12px}svg text.axis,svg text.value{fill:var(--ink)}svg text.axis{font-size:13px}
svg .gridline{stroke:var(--rule)}svg .baseline{stroke:var(--soft)}svg .mark{fill:var(--blue)}
svg .accent{fill:var(--orange)}svg .whisker{stroke:var(--blue);stroke-width:2}
svg .rule{stroke:var(--ink);stroke-dasharray:4 3}svg .trend{stroke:var(--orange);stroke-width:2}
svg polyline{fill:none;stroke-width:1.6;stroke-linejoin:round}svg .projected{stroke-dasharray:3 4}
svg .low{fill:var(--low)}svg .high{fill:var(--high)}svg .cell{fill:var(--tint)}svg .cross{stroke:var(--ink)}
.reason{padding:6px 14px;border-left:4px solid var(--blue);font-style:italic}.unweighted{color:var(--soft)}
.choices em{font-style:normal;display:inline-block;width:40px;color:var(--blue);font-size:11px}.choices .latest{padding-right:8px}
.movement table,.origins table,.emergence table,.net table{width:100%}
.signatures{display:flex;gap:24px;margin-top:64px;break-inside:avoid}
.signatures span{flex:1;border-top:1px solid var(--ink);color:var(--soft);font-size:13px}
@page{margin:14mm}
@media print{body{width:1016px;padding:0;zoom:.67}.scroll{overflow:visible}summary{display:none}
details::details-content{content-visibility:visible}
.opening,.ratios svg,.curves,.methods,.distribution,.residuals,.cash-flows,.assumptions{break-inside:avoid}}
)css";

/// The whole document. Its policy forbids scripts and any fetching.
inline std::string html_page(std::string_view title_text, std::string_view html) {
  return concat("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
                "'unsafe-inline'\">\n",
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
                element("title", "", escaped(title_text)), element("style", "", page_style),
                "\n</head>\n<body>\n", html,
                element("footer", "", concat("Made with riserva ", version, '.')), "\n</body>\n</html>\n");
}

}  // namespace riserva::detail
