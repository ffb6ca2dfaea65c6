# What cells say, by what it means: see Saying. Case, accents, spaces and punctuation do not count.
released: >-
  release released rel open new created planned scheduled confirmed approved firm ready waiting pending
  todo notstarted active started running inprogress inprocess inwork inproduction wip progress
  partiallyreleased freigegeben frei offen inarbeit gestartet geplant lance lancee ouvert encours confirme
  liberado liberada abierto abierta aberto aberta enproceso encurso emandamento rilasciato aperto incorso
  vrijgegeven zwolnione otwarte uvolneno acik открыт вработе 下达 下達 已下达 已下達 进行中 進行中 生产中
  生產中 待生产 待生產 正常 开工 開工 已开工 已開工 未开工 未開工 已审核 已審核 已发放 已發放 执行中 執行中
  未完成 未完工 生産中 着手 未着手 発行済 リリース済 진행중 진행 확정
held: >-
  held hold onhold holding suspended paused blocked frozen forecast draft locked stopped notreleased
  unreleased qahold qualityhold gesperrt angehalten entwurf bloque bloquee suspendu brouillon bloqueado
  bloqueada suspendido suspenso borrador bloccato sospeso geblokkeerd wstrzymane zablokowane pozastaveno
  приостановлен tamdung 暂停 暫停 已暂停 已暫停 冻结 凍結 已冻结 挂起 掛起 锁定 鎖定 草稿 暂存 未下达
  未下達 未审核 未審核 保留 保留中 보류 중지
cancelled: >-
  cancel canceled cancelled aborted deleted void voided obsolete withdrawn storniert storno geloscht annule
  annulee supprime supprimee cancelado cancelada anulado anulada eliminado annullato cancellato geannuleerd
  anulowane zruseno iptal отменен удален huy dahuy 取消 已取消 作废 作廢 已作废 已作廢 删除 刪除 已删除
  已刪除 中止 取消済 削除 キャンセル 취소 삭제
closed: >-
  closed complete completed done finished teco ended technicallycompleted technicallycomplete abgeschlossen
  technischabgeschlossen erledigt geschlossen fertig beendet termine terminee cloture cloturee ferme
  cerrado cerrada terminado terminada finalizado finalizada completado concluido concluida encerrado
  encerrada fechado chiuso completato afgesloten gereed zakonczone zamkniete dokonceno uzavreno tamamlandi
  kapali закрыт завершен выполнен hoanthanh 完成 已完成 完工 已完工 关闭 關閉 已关闭 已關閉 结案 結案
  已结案 已結案 结算 完了 完了済 終了 완료 마감 종료
set: x y yes true t 1 ja j oui si sim tak ano evet da да co 是 有 はい 예 ✓ ✔ √ ☑ ○ ● wahr vrai verdadero
unset: n no false f 0 nein non nao nie ne hayir нет khong 否 いいえ 아니오 ☐ falsch faux falso
nothing: null none nil nan undefined n/a \N (null) <null> (blank) (empty) tbd tba false 无 無 なし 待定 없음
pieces: >-
  ea each pc pcs pce piece pieces st stk stck stuck c62 h87 nar nmb unit units u un und ud uds uni unite
  unites unidad unidades unidade nr no nos count panel panels pnl set sets pz pza pzas pieza piezas pca
  pezzi stuk stuks szt ks db adet ad шт cai chiec 片 个 個 台 臺 件 只 块 塊 套 枚 개 대
air: >-
  air airfreight byair aircargo plane flight luft luftfracht avion aerien aereo aerea 空运 空運 航空 航空便
  空輸 항공
sea: >-
  sea ocean seafreight oceanfreight bysea byocean vessel boat see seefracht schiff mer maritime maritimo
  maritima mare 海运 海運 船运 船運 船便 海上 해상 해운
road: >-
  road roadfreight truck trucking lorry ground land overland ftl ltl lkw strasse straße route routier camion
  carretera terrestre rodoviario strada gomma weg drogowy 陆运 陸運 公路 汽运 汽運 卡车 卡車 陸送 陸上 トラック 육로
  육상 트럭
