#include "core/config/key_ring.h"
#include "core/rack/records/activity_log.h"
#include "tests/cli/web_venue.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QTcpServer>

namespace rackpanel::test {

class HttpTest : public QObject
{
    Q_OBJECT

private slots:
    void answersAreWhatRackctlPrints()
    {
        const WebVenue venue;
        const QList<std::tuple<QByteArray, QByteArray, QString, int>> calls{
            {"POST route", R"({"device": "hall", "input": 3, "outputs": [1, 2]})",
             "route 3 1 2 --device hall", 200},
            {"POST route", R"({"input": "camera", "outputs": "Projector"})",
             "route Camera Projector", 200},
            {"POST route", R"({"device": "Hall", "input": 4, "outputs": [7, 8]})",
             "route 4 7 8 --device hall", 409},
            {"POST route", R"({"device": "foyer", "input": "off", "outputs": "all"})",
             "route off all --device foyer", 200},
            {"POST relay", R"({"relays": ["Fan", 4], "to": "ON"})", "relay on 3 4", 200},
            {"POST relay", R"({"relays": [6], "to": true})", "relay true 6", 200},
            {"POST relay", R"({"relays": [6], "to": {"timer": "stored"}})", "timer 6", 200},
            {"POST timer", R"({"relays": [6], "for": "stored"})", "timer 6 --for stored", 200},
            {"POST relay", R"({"relays": [6], "to": false})", "relay off 6", 200},
            {"POST timer", R"({"relays": [5], "for": 0.2})", "timer 5 --for 0.2", 200},
            {"POST recall", R"({"preset": "show"})", "recall Show", 200},
            {"POST stop", "", "stop", 200},
            {"GET presets", "", "presets", 200},
            {"GET status", "", "status", 200},
            {"GET status?device=foyer", "", "status --device foyer", 200}};
        for (const auto &[line, body, command, status] : calls) {
            const HttpReply reply = venue.ask(line, body);
            QCOMPARE(reply.text(),
                     QString::number(status) + ' ' + venue.run("--json " + command).out.trimmed());
        }
        QCOMPARE(
            venue.ask("POST relay", R"({"relays": [3], "to": "toggle"})").text(),
            R"(200 {"results": [{"device": "power", "kind": "relay", "number": 3, "value": "off", "result": "confirmed"}]})");
        QCOMPARE(venue.relaysOn(), "1, 4");
        QCOMPARE(venue.video.switcher().route(1), 5);
        QVERIFY(venue.holder->prints(R"(relay 3 (Fan): off  [web key "Anna"])"));

        venue.card().setPlugged(false);
        QCOMPARE(venue.ask("GET status").status, 409);
        QCOMPARE(venue.ask("POST relay", R"({"relays": [2], "to": "on"})").status, 409);
    }

    void wrongCallsSwitchNothing()
    {
        const WebVenue venue;
        venue.files.write("elsewhere.json",
                          presetText("Else", R"("power": {"relays": {"1": "on"}})"));
        const QList<std::tuple<QByteArray, QByteArray, int, QString>> calls{
            {"GET relay?relays=1&to=on", "", 405, "POST only"},
            {"GET recall", R"({"preset": "Show"})", 405, "POST only"},
            {"PUT relay", R"({"relays": [1], "to": "on"})", 405, "POST only"},
            {"POST status", "", 405, "GET only"},
            {"POST lock", "", 404, "Choose from"},
            {"GET /../rack.json", "", 404, "no such page"},
            {"GET /../demo/rack.json", "", 404, "no such page"},
            {"POST relay", R"({"relays": [1], "to": "on")", 400, "line 1"},
            {"POST relay", "[1]", 400, "an object"},
            {"POST relay", "", 400, "is missing"},
            {"POST relay", R"({"relays": [], "to": "on"})", 400, "is empty"},
            {"POST relay", R"({"relays": [9], "to": "on"})", 400, "no relay"},
            {"POST relay", R"({"relays": [true], "to": "on"})", 400, "expected"},
            {"POST relay", R"({"relays": [1], "to": "up"})", 400, "on, off, toggle"},
            {"POST relay", R"({"relays": [1], "to": "off", "to": "on"})", 400, "to"},
            {"POST relay", R"({"relays": [1], "to": "on", "for": 5})", 400, "means nothing"},
            {"POST relay", R"({"device": "", "relays": [1], "to": "on"})", 400, "no device"},
            {"POST relay?device=other", R"({"relays": [1], "to": "on"})", 400, "from the body"},
            {"POST timer", R"({"relays": [1], "fro": 1})", 400, "Did you mean"},
            {"POST timer", R"({"relays": [1], "for": null})", 400, "is null"},
            {"POST timer", R"({"relays": [1], "for": 0})", 400, "from"},
            {"POST route", R"({"input": 1, "outputs": [1]})", 400, "More than one device"},
            {"POST recall", R"({"preset": "elsewhere.json"})", 400, "no preset"},
            {"POST stop", R"({"preset": ""})", 400, "no preset"}};
        for (const auto &[line, body, status, cause] : calls) {
            const HttpReply reply = venue.ask(line, body);
            QVERIFY2(reply.status == status && reply.json()["error"].toString().contains(cause),
                     qPrintable(line + ' ' + body + ": " + reply.text()));
        }
        QCOMPARE(venue.commands(), 0);
    }

    void aRefusalIsLoggedOnceWithTheKeysName()
    {
        const WebVenue venue;
        for (int press = 0; press < 3; ++press)
            QCOMPARE(venue.ask("POST recall", R"({"preset": "Shwo"})").status, 400);
        QCOMPARE(venue.ask("POST recal").status, 404);
        const QStringList lines =
            venue.holder->stop(Signal::Terminate).err.split('\n').filter(R"([web key "Anna"])");
        QCOMPARE(lines.size(), 2);
        VERIFY_HAS(lines.first(),
                   R"(The web command "recall" was refused. There is no preset "Shwo")");
    }

    void eachScopeIncludesThoseBelow()
    {
        WebVenue venue;
        const QList<std::pair<QByteArray, QString>> keys{
            {"", "401 401 401 401 401 401 401 401"},
            {KeyRing::hashOf(venue.key), "401 401 401 401 401 401 401 401"},
            {venue.addKey("Wall", "view"), "200 200 200 403 403 403 403 403"},
            {venue.addKey("Lecturer", "recall"), "200 200 200 400 200 403 403 403"},
            {venue.key, "200 200 200 400 200 400 400 400"}};
        for (const auto &[key, wanted] : keys) {
            venue.key = key;
            QStringList statuses;
            for (const char *line : {"GET status", "GET presets", "GET events", "POST recall",
                                     "POST stop", "POST route", "POST relay", "POST timer"})
                statuses << QString::number(venue.ask(line).status);
            QCOMPARE(statuses.join(' '), wanted);
        }
        const QByteArray key = std::exchange(venue.key, {});
        QCOMPARE(venue.ask("GET status?key=" + key, {}, "Cookie: key=" + key + "\r\n").status, 401);
    }

    void keysAreSecretAndEndAtOnce()
    {
        const WebVenue venue;
        const Ending made = venue.run("keys add Ben --may view");
        VERIFY_HAS(made.out, "█▀");
        VERIFY_HAS(made.out, QString("Link: http://127.0.0.1:%1/#key=").arg(venue.port));
        VERIFY_HAS(made.err, "this computer only");
        const QByteArray key = made.out.section("Key:  ", 1).section('\n', 0, 0).toUtf8();
        QCOMPARE(QByteArray::fromHex(key).size(), 20);
        VERIFY_FAILS(venue.run("keys add ben --may view"), 2, "already");
        VERIFY_FAILS(venue.run("keys add Cleo"), 2, "--may");
        VERIFY_FAILS(venue.run("keys add Cleo --may all"), 2, "view, recall, operate");
        VERIFY_FAILS(venue.run("keys remove Cleo"), 2, "Anna, Ben");
        VERIFY_HAS(venue.run("keys").out, "Ben   view");

        const auto anna = venue.stream();
        const auto ben = venue.stream(key);
        QCOMPARE(ben->next("state")["key"].toString(), "Ben");
        QCOMPARE(venue.run("keys remove Ben").status, 0);
        QVERIFY(ben->isDropped());
        QCOMPARE(HttpClient(venue.port).ask(HttpClient::request("GET presets", key)).status, 401);
        QVERIFY(venue.holder->warns("its key is not valid"));
        QCOMPARE(venue.ask("POST recall", R"({"preset": "Show"})").status, 200);
        QVERIFY(!anna->next("device", R"("1": "on")").isEmpty());

        const QString path = KeyRing(venue.files.path("rack.json")).path();
        QCOMPARE(QFile::permissions(path) & 0x77, QFile::Permissions());
        for (const QString &name : {path, venue.files.path("rack.json"),
                                    ActivityLog::pathFor(venue.files.path("rack.json"))}) {
            QFile file(name);
            QVERIFY(file.open(QIODevice::ReadOnly));
            const QByteArray text = file.readAll();
            QVERIFY(!text.contains(key) && !text.contains(venue.key));
        }

        QFile file(path);
        QVERIFY(file.open(QIODevice::Append | QIODevice::Unbuffered) && file.write("}") == 1);
        QCOMPARE(venue.ask("GET presets").status, 401);
        QVERIFY(venue.holder->warns("No web key is accepted"));
        VERIFY_FAILS(venue.run("keys add Cleo --may view"), 2, path);
    }

    void aSequenceStartsAndStops()
    {
        const WebVenue venue;
        const auto events = venue.stream();
        QCOMPARE(venue.ask("POST recall", R"({"preset": "Scan"})").text(),
                 R"(202 {"results": []})");
        QCOMPARE(events->next("sequences", R"("step": 2)")["sequences"][0]["text"].toString(),
                 "Wait 1h");
        VERIFY_HAS(venue.ask("POST recall", R"({"preset": "Scan"})").text(), R"(409 {"error": )");
        QCOMPARE(venue.ask("POST stop", R"({"preset": "scan"})").text(),
                 R"(200 {"stopped": ["Scan"]})");
        QVERIFY(!events->next("sequences", "[]").isEmpty());
        QCOMPARE(venue.commands(), 1);
    }

    void aRecallChangesNoSettingOfACard()
    {
        const WebVenue venue;
        venue.files.write(
            "presets/set.json",
            presetText("Set", R"("power": {"relays": {"1": "on"}, "delays": {"1": 77}})"));
        VERIFY_HAS(venue.ask("POST recall", R"({"preset": "Set"})").text(),
                   "The preset would change");
        QCOMPARE(venue.commands(), 0);
        QCOMPARE(venue.run("delay 77 1").status, 0);
        QCOMPARE(venue.ask("POST recall", R"({"preset": "Set"})").status, 200);
        QCOMPARE(venue.relaysOn(), "1");
    }

    void eventsGiveTheWholeStateAndThenChanges()
    {
        const WebVenue venue;
        const auto events = venue.stream();
        const QJsonValue state = events->next("state");
        QCOMPARE(state["may"].toString(), "operate");
        QCOMPARE(state["devices"][0]["name"].toString(), "Hall");
        QCOMPARE(state["devices"][0]["labels"]["inputs"]["2"].toString(), "Camera");
        QCOMPARE(state["devices"][0]["locked"].toObject().keys(), {"8"});
        QCOMPARE(state["presets"][0]["sequence"].toBool(), true);

        QCOMPARE(venue.run("recall Show").status, 0);
        QVERIFY(!events->next("presets", R"("Show", "sequence": false, "live": true)").isEmpty());
        venue.video.switcher().press(6, 1);
        QCOMPARE(events->next("device", R"("1": 6)")["id"].toString(), "hall");
        venue.edit("Lectern", R"(A\n\ndata: B)");
        QCOMPARE(
            QJsonValue(events->next("state"))["devices"][0]["labels"]["inputs"]["1"].toString(),
            "A\n\ndata: B");

        venue.card().setPlugged(false);
        HttpClient asker(venue.port);
        asker.write(HttpClient::request("POST relay", venue.key, R"({"relays": [2], "to": "on"})"));
        QCOMPARE(QJsonValue(events->next("device", R"("pending": {"2": "on"})"))["relays"]["2"]
                     .toString(),
                 "off");
        QVERIFY(QJsonValue(events->next("device", R"("online": false)"))["relays"]["1"].isNull());
    }

    void thePageIsSmallAndStrict()
    {
        WebVenue venue;
        venue.key.clear();
        const HttpReply page = venue.ask("GET /", {}, "Origin: http://other.example\r\n");
        QCOMPARE(page.status, 200);
        VERIFY_HAS(page.head, "Content-Security-Policy: default-src 'none'; script-src 'self';");
        const HttpReply preflight =
            venue.ask("OPTIONS relay", {}, "Origin: http://other.example\r\n");
        for (const QByteArray &head : {page.head.toLower(), preflight.head.toLower()})
            QVERIFY(!head.contains("access-control") && !head.contains("cookie"));
        QCOMPARE(venue.ask("GET /package.json").status, 404);
        QCOMPARE(venue.ask("GET /app.webmanifest").json()["display"].toString(), "standalone");
    }

    void itFollowsTheRackFile()
    {
        const WebVenue venue;
        const auto events = venue.stream();
        QTcpServer other;
        QVERIFY(other.listen(QHostAddress::LocalHost));
        const quint16 port = other.serverPort();
        venue.edit(':' + QByteArray::number(venue.port), ':' + QByteArray::number(port));
        QVERIFY(events->isDropped());
        QVERIFY(venue.holder->warns("the port is in use"));
        QCOMPARE(venue.run("relay on 1").status, 0);
        other.close();
        QVERIFY(venue.holder->prints("port " + QByteArray::number(port)));
        HttpClient client(port);
        QCOMPARE(client.ask(HttpClient::request("GET events", venue.key)).status, 200);
        venue.edit(R"({"listen")", R"({"enabeld": false, "listen")");
        QVERIFY(client.isDropped());
        QVERIFY(venue.holder->warns("The web server does not run"));
    }
};

RACKPANEL_SUITE(HttpTest)

} // namespace rackpanel::test

#include "http_test.moc"
