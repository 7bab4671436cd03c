<#macro cell tag text column rows><${tag}<#if rows?filter(row -> !row[column]?matches(r"[-+]?[\d,.]*%?"))?size == 0> class="number"</#if>>${text}</${tag}></#macro>
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="report.css">
<#if scripts?has_content>
<script defer src="report.js"></script>
<#list scripts as script>
<script defer src="${script}"></script>
</#list>
</#if>
</head>
<body>
<header>
<h1>${title}</h1>
<p>${subtitle}</p>
</header>
<nav>
<#if home?has_content><a href="${home}#events">&larr; All events</a></#if>
<#list sections as section>
<a href="#${section.id}">${section.title}</a>
</#list>
</nav>
<main<#if home?has_content> class="waveforms"</#if>>
<#list sections as section>
<section id="${section.id}">
<h2>${section.title}</h2>
<#list section.parts as part>
<#if part.text?has_content>
<p><#if part.label?has_content><b>${part.label}</b> </#if>${part.text}</p>
<#elseif part.headings?has_content>
<div class="wide"><table>
<thead><tr><#list part.headings as heading><@cell "th" heading heading?index part.rows/></#list></tr></thead>
<tbody>
<#list part.rows as row>
<tr><#list row as text><@cell "td" text text?index part.rows/></#list></tr>
</#list>
</tbody>
</table></div>
<#else>
<div class="pictures">
<#list part.pictures as picture>
<figure><a href="${picture.file}"><img src="${picture.file}" alt="${picture.caption}"></a><figcaption>${picture.caption}</figcaption></figure>
</#list>
</div>
</#if>
</#list>
<#if section.id == "events">
<form id="filters">
<label>Date, event or master <input name="text" type="search"></label>
<label>Magnitude from <input name="magnitude" type="number" step="any"></label>
<label>Stations from <input name="stations" type="number" min="0"></label>
<label>CC sum from <input name="cc_sum" type="number" step="any"></label>
<label>False per year up to <input name="false_per_year" type="number" min="0" step="any"></label>
<label>Kind <select name="kind"><option value="">any</option><option>new</option><option>listed</option><option>master</option></select></label>
<label><input name="drawn" type="checkbox"> With waveforms</label>
</form>
<div class="wide"><table id="table">
<thead><tr>
<th><button value="time">origin time (UTC)</button></th>
<th>event</th>
<th><button value="master">master</button></th>
<th class="number"><button value="magnitude">magnitude</button></th>
<th class="number"><button value="stations">stations</button></th>
<th class="number"><button value="cc_sum">CC sum</button></th>
<th><button value="kind">kind</button></th>
<th class="number"><button value="false_per_year">false per year</button></th>
</tr></thead>
<tbody></tbody>
</table></div>
<p><button id="previous">Previous</button> <button id="next">Next</button> <output id="count"></output></p>
<noscript>The table needs JavaScript.</noscript>
</#if>
</section>
</#list>
</main>
</body>
</html>
