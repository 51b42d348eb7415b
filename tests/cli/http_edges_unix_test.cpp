#include "tests/cli/web_venue.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// Requests that come late, twice or in floods, and holders that freeze and end.
class HttpEdgesTest : public QObject
{
    Q_OBJECT

    static QByteArray relay(const WebVenue &venue, const QByteArray &to,
                            const QByteArray &headers = {})
    {
        return HttpClient::request("POST relay", venue.key,
                                   QByteArray(R"({"relays": [1], "to": "@"})").replace('@', to),
                                   headers);
    }

    static QByteArray stamp(const QJsonObject &beat, int count, qint64 shiftMs = 0)
    {
        return "Rackpanel-Tap: " + beat["run"].toString().toUtf8() + ' '
               + QByteArray::number(beat["now"].toInteger() + shiftMs) + " page "
               + QByteArray::number(count) + "\r\n";
    }

private slots:
    void aStampedRequestActsOnceAndInTurn()
    {
        WebVenue venue;
        const auto beat = [&venue] { return venue.stream()->next("beat"); };
        HttpClient first(venue.port);
        HttpClient second(venue.port);
        const QByteArray toggle = relay(venue, "toggle", stamp(beat(), 1));
        first.write(toggle);
        const HttpReply reply = second.ask(toggle);
        QCOMPARE(reply.status, 200);
        QCOMPARE(first.reply().text(), reply.text());
        QCOMPARE(first.ask(toggle).text(), reply.text());
        QCOMPARE(venue.commands(), 1);

        QCOMPARE(first.ask(relay(venue, "off", stamp(beat(), 3))).status, 200);
        VERIFY_HAS(first.ask(relay(venue, "on", stamp(beat(), 2))).text(),
                   "later tap arrived first");
        QCOMPARE(first.ask(toggle).text(), reply.text());
        QCOMPARE(first
                     .ask(HttpClient::request("POST relay", venue.key,
                                              R"({"relays": [2], "to": "off"})", stamp(beat(), 0)))
                     .status,
                 200);
        VERIFY_HAS(first.ask(relay(venue, "on", stamp(beat(), 4, -2000))).text(),
                   "too long on its way");
        QCOMPARE(first.ask(relay(venue, "on", stamp(beat(), 5, 60'000))).status, 409);
        QCOMPARE(first.ask(relay(venue, "on", "Rackpanel-Tap: soon\r\n")).status, 400);

        QJsonObject old = beat();
        venue.holder->stop(Signal::Kill);
        venue.hold();
        old["now"] = beat().value("now");
        QCOMPARE(HttpClient(venue.port).ask(relay(venue, "on", stamp(old, 6))).status, 409);
        QCOMPARE(venue.relaysOn(), "");
    }

    void aRequestThatDribblesIsDropped()
    {
        const WebVenue venue;
        const auto events = venue.stream();
        HttpClient slow(venue.port);
        HttpClient endless(venue.port);
        const QByteArray bytes = relay(venue, "on");
        slow.write(bytes.chopped(1));
        for (int beat = 0; beat < 4; ++beat)
            events->next("beat");
        VERIFY_HAS(slow.ask(bytes.last(1)).text(), "too long on its way");
        for (int beat = 0; beat < 20 && endless.state() == HttpClient::ConnectedState; ++beat) {
            endless.write(bytes.mid(beat, 1));
            events->next("beat");
        }
        QCOMPARE(endless.state(), HttpClient::UnconnectedState);
        QCOMPARE(events->state(), HttpClient::ConnectedState);
        QCOMPARE(venue.commands(), 0);
    }

    void whatWaitedForAFrozenHolderIsDropped()
    {
        const WebVenue venue;
        HttpClient known(venue.port);
        QCOMPARE(known.ask(HttpClient::request("GET presets", venue.key)).status, 200);
        venue.holder->signal(Signal::Freeze);
        // The second would be read only after the first's answer.
        known.write(HttpClient::request("GET status", venue.key) + relay(venue, "on"));
        HttpClient fresh(venue.port);
        fresh.write(HttpClient::request("POST recall", venue.key, R"({"preset": "Scan"})"));
        VERIFY_FAILS(venue.run("status"), 1, "");
        venue.holder->signal(Signal::Thaw);
        VERIFY_HAS(fresh.reply().text(), "The program stood still");
        QCOMPARE(known.reply().status, 200);
        QCOMPARE(known.reply().status, 0);
        QCOMPARE(venue.commands(), 0);
    }

    void anOffOrALockOvertakesARequestOnAHungLink()
    {
        for (const bool locks : {false, true}) {
            const WebVenue venue;
            const auto events = venue.stream();
            venue.card().setPlugged(false);
            HttpClient client(venue.port);
            client.write(relay(venue, "toggle"));
            events->next("device", R"("pending": {"1")");
            HttpClient other(venue.port);
            if (locks) {
                venue.edit(R"("model": "K8090")", R"("model": "K8090", "locked": [1])");
            } else {
                other.write(relay(venue, "off"));
                other.flush();
            }
            // Once this is answered, the holder has had what came before it.
            QCOMPARE(venue.ask("GET presets").status, 200);
            venue.card().setPlugged(true);
            QCOMPARE(client.reply().status, 409);
            QCOMPARE(venue.ask("GET status").status, 200);
            QCOMPARE(venue.commands(), 0);
        }
    }

    void aClosingHolderAnswersWhatItHasBegun()
    {
        const WebVenue venue;
        const auto events = venue.stream();
        HttpClient client(venue.port);
        client.write(
            HttpClient::request("POST timer", venue.key, R"({"relays": [1], "for": 0.9})"));
        QVERIFY(waitUntil([&] { return venue.relaysOn() == "1"; }));
        venue.holder->signal(Signal::Terminate);
        QCOMPARE(client.reply().status, 200);
        QVERIFY(events->isDropped());
        QCOMPARE(venue.holder->finish().status, 0);
        QCOMPARE(venue.relaysOn(), "");
    }

    void limitsShutNobodyElseOut()
    {
        const WebVenue venue;
        const QByteArray body = R"({"relays": [1], "to": "on"})" + QByteArray(17'000, ' ');
        const QByteArray large = HttpClient::request("POST relay", venue.key, body);
        QCOMPARE(HttpClient(venue.port).ask(large.chopped(body.size())).status, 413);
        QCOMPARE(HttpClient(venue.port)
                     .ask("POST /api/v1/relay HTTP/1.1\r\nHost: rack\r\nAuthorization: Bearer "
                          + venue.key + "\r\nTransfer-Encoding: chunked\r\n\r\n"
                          + QByteArray::number(body.size(), 16) + "\r\n" + body + "\r\n0\r\n\r\n")
                     .status,
                 0);
        QCOMPARE(venue.commands(), 0);

        std::vector<std::unique_ptr<HttpClient>> streams(128);
        std::ranges::generate(streams, [&venue] { return venue.stream(); });
        QCOMPARE(venue.ask("GET events").status, 503);
        std::vector<std::unique_ptr<HttpClient>> silent(200);
        std::ranges::generate(silent,
                              [&venue] { return std::make_unique<HttpClient>(venue.port); });
        QCOMPARE(HttpClient(venue.port).ask(relay(venue, "on")).status, 200);
        QVERIFY(venue.holder->warns("256 connections were open"));
        for (const std::unique_ptr<HttpClient> &each : streams)
            QVERIFY(!each->next("device", R"("1": "on")").isEmpty());
    }

    void aStreamThatIsNotReadIsDropped()
    {
        const WebVenue venue;
        const auto stuck = venue.stream();
        stuck->setReadBufferSize(1);
        const auto healthy = venue.stream();
        venue.edit("Lectern", QByteArray(700'000, 'x') + "Lectern");
        for (int round = 0; round < 16; ++round) {
            venue.edit("Lectern", "yLectern");
            QVERIFY(!healthy->next("state", QByteArray(round + 1, 'y')).isEmpty());
        }
        stuck->setReadBufferSize(0);
        QVERIFY(stuck->isDropped());
        QVERIFY(!healthy->next("beat").isEmpty());
    }

    void theManualsProxyCarriesCommandsAndEvents()
    {
        const WebVenue venue;
        QFile manual(FIXTURES_DIR "/../../docs/http.md");
        QVERIFY(manual.open(QIODevice::ReadOnly));
        const quint16 port = freePort();
        QString site = QString(manual.readAll()).section("```nginx", 1).section("```", 0, 0);
        site.replace("listen 443", "listen 127.0.0.1:" + QString::number(port))
            .replace(":8090", ':' + QString::number(venue.port))
            .replace("/etc/ssl/", venue.files.path() + '/');
        QString folders;
        for (const QString kind : {"client_body", "proxy", "fastcgi", "uwsgi", "scgi"})
            folders += kind + "_temp_path .; ";
        venue.files.write(
            "nginx.conf",
            ("daemon off; master_process off; pid nginx.pid; events {} http { access_log off; "
             + folders + site + '}')
                .toUtf8());
        makeCertificate(venue.files, "rack", "rack.example");
        Program proxy({"-p", venue.files.path(), "-c", "nginx.conf", "-e", "stderr"}, {},
                      "/usr/sbin/nginx");
        QVERIFY(
            waitUntil([port] { return HttpClient(port).state() == HttpClient::ConnectedState; }));

        const QString base = QString("https://rack.example:%1/api/v1/").arg(port);
        const QStringList common{"-sSN",
                                 "--noproxy",
                                 "*",
                                 "--cacert",
                                 "rack.crt",
                                 "--resolve",
                                 QString("rack.example:%1:127.0.0.1").arg(port),
                                 "-H",
                                 "Authorization: Bearer " + venue.key};
        Program events(common + QStringList{base + "events"}, venue.files.path(), "curl");
        QVERIFY(events.prints("event: beat"));
        Program command(common
                            + QStringList{base + "relay", "-d", R"({"relays": [1], "to": "on"})"},
                        venue.files.path(), "curl");
        VERIFY_HAS(command.finish().text(), R"("result": "confirmed")");
        QVERIFY(events.prints(R"("relays": {"1": "on")"));
    }
};

RACKPANEL_SUITE(HttpEdgesTest)

} // namespace rackpanel::test

#include "http_edges_unix_test.moc"
