# The words that headings are made of, by what they mean: see Term. Case, accents and spaces within
# a word do not count. Compounds such as "Fertigungsauftrag" and "计划数量" are read from their parts.
job: >-
  job wo mo ot nof numof numeroof aufnr lsx solenh lenh isemri 工单 工單 工令 制令 製令 任务单 任務單 指令
  指図 作业单 派工单 작업지시 지시
order: >-
  order ord auftrag ordre orden ordem ordine opdracht zlecenie zlecenia zakazka prikaz emri emir rendeles
  заказ заказа donhang 订单 訂單 单号 單號 オーダー オーダ 指示 오더
work: >-
  work production prod manufacturing manufacture mfg shop process build make produce assembly fertigung
  produktion arbeit fabrication fabricacion fabricacao produccion producao produzione lavoro travail
  trabajo productie produkcyjne produkcji vyrobni uretim gyartasi sanxuat производственный производство
  生产 生產 生産 制造 製造 投产 投產 作業 생산 제조 작업
sales: >-
  sales sale so po purchase purchasing supplier vendor invoice contract quote verkauf bestellung bestell
  vente commande venta pedido venda vendita 销售 銷售 采购 採購 合同 供应商 供應商 受注 注文 발주 수주 판매
customer: >-
  customer cust client buyer soldto kunde cliente klant klient musteri khachhang клиент 客户 客戶 顧客
  得意先 고객 거래처
number: >-
  no nr num number code nummer numero codigo codice numer cislo kod kodu szam ma номер код 号 號 号码 號碼
  编号 編號 编码 編碼 代码 代碼 代號 番号 コード 번호 코드
id: id key uuid guid pk 内码
name: >-
  name description desc descr text title spec specification bezeichnung kurztext designation libelle nom
  nombre descripcion descricao descrizione nazwa 名称 名稱 品名 描述 规格 規格 名 명
reference: reference ref document doc bill beleg referenz referencia riferimento 单据 單據 参考 參考
model: model modell modele modelo modello модель 型号 型號 机种 機種 机型 機型 型番 型式 모델 기종
material: material matnr matl materiel materiale malzeme материал 物料 料号 料號 存货 存貨 자재
product: >-
  product item sku part pn article artikel produkt teil sachnummer produit articulo producto produto artigo
  articolo prodotto urun cikk indeks sanpham изделие 产品 產品 製品 品号 品號 品番 品目 제품 품목 품번
quantity: >-
  quantity quantities qty qnty quant count menge anzahl stuckzahl quantite qte cantidad cant quantidade qtd
  qtde quantita qta aantal ilosc mnozstvi pocet miktar miktari mennyiseg antal soluong sl количество колво
  jumlah จำนวน 数量 數量 数 數 量 수량
pieces: >-
  pcs pc pce piece pieces ea each units nos stuck stk piezas pzas pecas pezzi pz stuks szt ks adet шт 片 个
  個 台 臺 件 枚 개
panel: panel panels cell module display screen 面板 屏 模组 模組 パネル 패널
plan: >-
  plan planned planning target required requested req request demand ordered scheduled sched expected need
  needed soll geplant prevue prevu planifiee planificada prevista planejada pianificata planowana planlanan
  kehoach план плановое 计划 計劃 計畫 計画 预计 預計 需求 目标 目標 预定 預定 予定 계획
total: >-
  total totals subtotal ttl ergebnis sum grandtotal gesamt summe zwischensumme gesamtsumme soustotal totale totaal suma
  razem celkem toplam osszesen итого всего tong tongcong 合计 合計 总计 總計 総計 小计 小計 共计 共計 汇总
  匯總 总 總 합계 소계 총계
changed: revised revision new adjusted corrected amended final net neu 调整 調整 变更 變更 修改后 変更 변경
actual: >-
  actual act confirmed produced producing made built scrap scrapped reject rejected defect good yield
  remaining remain rest balance open outstanding received shipped packed started issued transferred stock
  onhand available wip partially partial ist gut ausschuss offen ruckgemeldet gemeldet reelle real restante
  producida produite produzida 实际 實際 実績 入库 入庫 报废 報廢 不良 良品 合格 剩余 剩餘 库存 庫存 已生产
  已生產 累计 累計 실적 불량
done: >-
  done finished completed complete delivered erledigt fertig geliefert termine terminee terminado
  completado concluido completato 完工 完成 完了 已交 완료
end: end ending finish completion ende eckende endtermin fin fim fine 结束 結束 終了 종료
closed: >-
  closed close teco archived settled ended geschlossen abgeschlossen cloture cloturee ferme cerrado cerrada
  fechado encerrado chiuso gesloten zamkniete закрыт 关闭 關閉 结案 結案 마감
deleted: >-
  deleted deletion delete delflag delind isdel cancelled canceled cancel cancellation void voided obsolete
  removed aborted loekz lvorm losch loschung geloscht loschvormerkung loschkennzeichen storno storniert
  supprime supprimee suppression annule annulee annulation borrado eliminado eliminada anulado anulada
  cancelado cancelada excluido eliminato cancellato annullato verwijderd geannuleerd usuniete anulowane
  smazano zruseno silindi iptal torolve удален удаления отменен xoa huy 删除 刪除 削除 作废 作廢 取消 中止
  廃止 삭제 취소
held: >-
  hold held onhold blocked block locked lock frozen suspended suspend paused stop stopped inactive disabled
  unreleased gesperrt sperre sperr bloque bloquee bloqueado bloqueada bloccato sospeso geblokkeerd
  zablokowane 冻结 凍結 暂停 暫停 挂起 掛起 锁定 鎖定 停用 禁用 保留 보류 중지
active: >-
  released release active enabled valid approved freigegeben freigabe aktiv actif activo liberado 下达 下達
  有效 启用 啟用 审核 審核
not: not non nicht 未 非
flag: >-
  is flag flagged indicator ind mark marked kennzeichen kz vm vormerkung temoin indicateur indicador 是否 标志
  標誌 标记 標記 标识 フラグ 区分 여부
state: >-
  status state stat zustand statut etat estado estatus situacao stato stan stav durum allapot статус
  состояние trangthai tinhtrang สถานะ 状态 狀態 状態 状况 狀況 ステータス 상태
unit: >-
  unit units uom um uofm measure measurement meins einheit me meh mengeneinheit unite unidad unidade udm
  unita eenheid jednostka jm mj birim ед едизм donvi dvt หน่วย 单位 單位 単位 计量 計量 단위
bulk: >-
  k kpcs kpc thousand thousands tsd dozen doz dz kg m2 sqm pack packs package packages pkg packing bag tray
  trays roll crate vpe 千 万 萬 打 包 包装 包裝
carton: >-
  carton cartons ctn ctns box boxes case cases cs karton kartons kiste colis caisse caja cajas caixa
  scatola scatole cartone cartoni doos koli thung коробка короб 箱 外箱 纸箱 紙箱 カートン ケース 박스 상자
pallet: >-
  pallet pallets plt plts pal skid sscc palette paletten palet pale palete paleta tarima bancale поддон
  паллета 栈板 棧板 托盘 托盤 卡板 托 板 パレット 팔레트 파렛트
load: load stack
per: per je pro por par 每 当
due: >-
  requireddate daterequired needdate needby 需求日期 due deadline delivery deliver promised termin liefer
  lieferung fallig falligkeit echeance livraison delai entrega vencimiento consegna scadenza teslim срок
  交期 交货 交貨 交付 截止 納期 납기
date: >-
  date dates time datetime dt at on until datum fecha data tarih tarihi дата ngay 日期 时间 時間 日 日付 일
  일자
start: >-
  start starting begin created creation create entered beginn eckstart debut inicio inizio 开始 開始 开工
  開工 创建 創建 制单 시작
freight: >-
  freight ship shipping shipment transport transportation dispatch versand fracht expedition envio
  transporte frete spedizione trasporto vervoer 运输 運輸 运送 運送 出货 出貨 发货 發貨 发运 货运 貨運 輸送
  出荷 配送 운송 배송
mode: type 类型 類型 mode method via way means art weise metodo modo 方式 方法 手段 방법 방식
lot: lot batch charge los lote lotto partia sarze партия 批 批次 ロット 로트
serial: >-
  serial serials sn serien serie seriale seryjny серийный 序列 序列号 序列號 シリアル 製造番号 시리얼
  일련번호
site: >-
  site plant factory facility werk werks standort usine planta centro fabrica stabilimento zaklad zavod
  завод nhamay 工厂 工廠 工場 厂别 廠別 厂区 廠區 生产组织 生產組織 プラント 공장
line: >-
  line ln pos position seq sequence row index split zeile ligne linea linha riga 序号 序號 行 项次 項次
  项目 項目 分录 明細 순번
detail: >-
  operation op oper activity step routing workcenter workcentre component components bom updated modified
  vorgang arbeitsplatz komponente 工序 工步 工程 子件 组件 工作中心 공정
other: >-
  parent source origin previous prev old original base superior leading sub alternative replaces 上级 来源
  來源 源 原 母 基本
note: >-
  note notes remark remarks comment comments memo reason info bemerkung kommentar grund hinweis remarque
  commentaire observaciones observacao nota uwagi poznamka примечание ghichu 备注 備註 備考 说明 說明 原因
  비고
by: by durch 人
harmless: >-
  price cost amount currency priority prio urgent rush planner responsible owner operator supervisor
  weight gross volume size min max minimum maximum category class group grade colour color version rev
  warehouse storage location department dept shift week month year hours duration
  company project printed print mrp controller carrier terms tracking preis prioritat gewicht lager prix
  priorite precio prioridad 单价 單價 金额 金額 优先级 優先級 加急 重量 毛重 净重 淨重 类别 類別 等级 等級
  版本 仓库 倉庫 车间 車間 部门 部門 计划员 班次
address: >-
  address addr shipto deliverto adresse anschrift direccion endereco indirizzo adres adresa адрес diachi 地址
  收货地址 收貨地址 送货地址 送貨地址 住所 届け先 주소 배송지
place: street city town zip zipcode postcode postal country province
value: value wert valeur valor 值
range: from to von bis 起 止
filler: >-
  the of for in a de da di do du del eck la le des zur system user anwender basic overall current business header
  gmein technically technical custom 已 的 业务 業務 系统 系統 用户
