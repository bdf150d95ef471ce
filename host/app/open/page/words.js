// The page's words in Japanese. The checks' own come from the server.
import { isJapanese } from "./state.js";

const JAPANESE = new Map(Object.entries({
  "Save": "保存", "Undo": "元に戻す", "Redo": "やり直す", "not saved": "未保存", "file name": "ファイル名", "Close": "閉じる",
  "Start from a template": "ひな形を選ぶ", "gravity-wall": "重力式擁壁", "tiers": "多段擁壁", "river-wall": "根固め付き護岸",
  "soft-clay": "軟弱粘土上の擁壁", "cutting": "切土斜面", "Scene text": "入力ファイル", "Arithmetic": "計算過程", "Results": "結果",
  "Choose a check to see its mechanism and its arithmetic.": "照査項目を選ぶと、破壊形態と計算過程を表示する。",
  "The file has changed on the disk.": "ファイルが他のプログラムで変更された。", "Load that": "読み込む", "Overwrite it": "上書きする",
  "The program has ended. Copy the text if it is not saved.": "プログラムが終了した。未保存なら入力ファイルの内容をコピーすること。",
  "Size": "断面を決める", "Simulate": "解析する", "Scan an input": "パラメータ検討", "Sheet and drawings": "計算書と図面", "Stop": "中止",
  "Scan": "実行", "simulate each": "各ケースを解析する", "steps": "ケース数", "input": "入力項目",
  "passes": "満足する", "fails": "満足しない", "not shown": "確認できない", "too close to call": "判定が難しい", "checking…": "照査中…",
  "The scene has an error": "入力に誤りがある", "by the classical checks": "安定照査による", "governs:": "支配項目:", "least factor": "最小安全率",
  "converged": "収束", "collapsed": "崩壊", "undecided": "未収束", "interrupted": "中止", "line": "行",
  "deformed shape": "変形図", "movements ×": "変位の倍率 ×", "stale: the scene has changed": "古い結果: 入力が変更された",
  "The scene changed meanwhile, so this was not applied.": "計算中に入力が変更されたため、反映しなかった。",
  "+ course": "+ 段", "− course": "− 段", "+ tail": "+ 補強材", "+ water": "+ 水位", "+ load": "+ 荷重", "+ ground point": "+ 地表の点",
  "add…": "追加…", "add": "追加", "remove": "削除", "by default": "既定値", "the section": "断面図", "scene": "全般", "model": "形状",
  "calculation.html": "計算書", "report.html": "レポート", "section.dxf": "断面図 (DXF)", "elevation.dxf": "展開図 (DXF)", "quantities.csv": "数量表 (CSV)",
  "title": "表題", "kind": "種類", "length": "長さ", "section": "1 スパンを解析", "batter": "傾斜", "mesh": "金網", "infill": "中詰材", "courses": "段",
  "width": "幅", "height": "高さ", "setback": "後退量", "from": "始点", "to": "終点", "tail": "補強材", "count": "層数", "strength": "強さ",
  "stiffness": "剛性", "connection": "連結部の強さ", "backfill": "背面土", "foundation": "基礎地盤", "ground": "地盤", "material": "材料", "materials": "材料",
  "wall friction": "壁面摩擦角", "base friction": "底面摩擦角", "surcharge": "載荷重", "slope": "のり面勾配", "slope length": "のり面の長さ", "berm": "小段",
  "embedment": "根入れ深さ", "depth": "深さ", "extent": "解析範囲", "surface": "地表面", "distance": "距離", "rise": "高さ", "layers": "土層",
  "thickness": "厚さ", "loads": "荷重", "load": "荷重", "pressure": "圧力", "force": "力", "action": "作用の種類", "water": "水位", "level": "背面水位",
  "front": "前面水位", "water table": "地下水位", "seepage": "浸透流", "earthquake": "地震", "horizontal": "水平震度", "vertical": "鉛直震度",
  "design life": "設計耐用年数", "years": "年数", "protection": "防食", "ties": "控え線", "frame": "枠線", "lacing": "結束", "diameter": "直径",
  "levels": "段数", "spacing": "間隔", "toe": "つま先", "zones": "領域", "bedrock": "基盤", "river": "河川", "gradient": "勾配", "scour": "洗掘深",
  "apron": "根固め", "filter": "フィルター", "pace": "1 段の施工期間", "barrier": "防護柵", "crest load": "天端荷重", "profile": "縦断",
  "element size": "要素寸法", "basket length": "かごの長さ", "diaphragm spacing": "仕切り間隔", "checks": "照査", "code": "設計基準",
  "language": "言語", "units": "単位系", "sway": "水平変位", "bulge": "はらみ出し", "settlement": "沈下", "job": "業務", "number": "番号",
  "revision": "改訂", "author": "作成者", "date": "日付", "situations": "設計状況", "stages": "解析段階", "probes": "出力点", "name": "名称",
  "law": "構成則", "preset": "標準値", "unit weight": "単位体積重量", "friction": "摩擦角", "cohesion": "粘着力", "dilation": "ダイレイタンシー角",
  "young": "ヤング係数", "poisson": "ポアソン比", "porosity": "間隙率", "permeability": "透水係数", "particle size": "粒径",
  "undrained strength": "非排水せん断強さ", "wire diameter": "線径", "opening": "網目", "yield stress": "降伏応力", "mesh utilisation": "金網の応力比",
  "safety factor": "安全率",
}));

const ENGLISH = new Map(Object.entries({
  "calculation.html": "calculation sheet", "report.html": "report", "section.dxf": "sections (DXF)",
  "elevation.dxf": "elevation (DXF)", "quantities.csv": "bill (CSV)", "young": "Young's modulus", "poisson": "Poisson's ratio",
}));

/** @param {string} words */
export const say = (words) => (isJapanese() ? JAPANESE : ENGLISH).get(words) ?? words;

/** @param {string} name */
export const nameOfKey = (name) => say(name.replaceAll("_", " "));
