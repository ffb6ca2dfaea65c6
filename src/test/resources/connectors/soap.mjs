// A shop-floor system behind npm's SOAP server, which keeps what it is told in soap.jsonl.
import {appendFileSync, readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import soap from 'soap';

const keep = call => appendFileSync('soap.jsonl', JSON.stringify(call) + '\n');
const operations = {
  GetOrders: () => ({GetOrdersResult: {Order: [{OrderNo: 'SOAP-1', PartNo: 'P650QVN01.0', Qty: 15}]}}),
  CheckRoute: ({SN}) => ({CheckRouteResult: {anyType: SN.endsWith('9') ? ['FAIL', 'Go to REPAIR first'] : ['PASS', 'Route is right']}}),
  Save: call => {
    if (call.Password !== 'a&b') {
      throw {Fault: {faultcode: 'soap:Client', faultstring: 'Wrong password', statusCode: 500}};
    }
    keep(call);
    return {SaveResult: 'OK'};
  },
};
const server = createServer((request, response) => response.end());
soap.listen(server, '/sfc', {Sfc: {SfcSoap: operations}}, readFileSync('soap.wsdl', 'utf8'), () => server.listen(Number(process.argv[2]), '127.0.0.1'));
