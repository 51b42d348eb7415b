#include "core/config/key_ring.h"
#include "core/storage/storage.h"
#include "tests/cli/web_venue.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QRegularExpression>

namespace rackpanel::test {

class GroupKeyTest : public QObject
{
    Q_OBJECT

    /// The first word in `text` that belongs to the rest of the rack.
    static QString leakIn(const QString &text)
    {
        static const QRegularExpression others(
            R"(hall|foyer|power|Fan|Projector|Camera|Show|Scan|relay|\btty)",
            QRegularExpression::CaseInsensitiveOption);
        return others.match(text).captured();
    }

private slots:
    void itUsesOnlyItsGroupAndLearnsNothingElse()
    {
        WebVenue venue;
        venue.key = venue.addLectern();
        QCOMPARE(venue.run("recall Scan --no-wait").status, 0);
        const QList<std::tuple<QByteArray, QByteArray, int>> calls{
            {"GET status", "", 403},
            {"GET alerts", "", 403},
            {"POST alerts/clear", "", 403},
            {"POST relay", R"({"relays": [1], "to": "on"})", 403},
            {"POST recall", R"({"preset": "Show"})", 403},
            {"POST recall", R"({"preset": "Nothing"})", 403},
            {"POST recall", R"({"preset": "show.json"})", 403},
            {"POST stop", R"({"preset": "Scan"})", 403},
            {"POST recall", R"({"preset": "talk"})", 200},
            {"POST recall", R"({"preset": "Warm up"})", 202},
            {"POST recall", R"({"preset": "Warm up"})", 409}};
        for (const auto &[line, body, status] : calls) {
            const HttpReply reply = venue.ask(line, body);
            QVERIFY2(reply.status == status && leakIn(reply.body).isEmpty(),
                     qPrintable(line + body + reply.text()));
        }
        QVERIFY(venue.holder->warns(
            R"("Show" is no preset of the group "lectern". [web key "Podium"])"));
        QCOMPARE(venue.ask("POST stop").text(), R"(200 {"stopped": ["Warm up"]})");
        QCOMPARE(venue.run("--json stop").out.trimmed(), R"({"stopped": ["Scan"]})");
        QVERIFY(!venue.card().relaysOn().contains(1));
        const QJsonArray listed = venue.ask("GET presets").json()["presets"].toArray();
        QCOMPARE(listed.size(), 3);
        QCOMPARE(listed[2]["name"].toString(), "Goodbye");
        QVERIFY(!listed[2].toObject().contains("file"));
    }

    void itCanStopItsSequenceAfterThePresetHasGone()
    {
        WebVenue venue;
        venue.key = venue.addLectern();
        QCOMPARE(venue.ask("POST recall", R"({"preset": "Warm up"})").status, 202);
        QCOMPARE(venue.run(R"(presets delete "Warm up")").status, 0);
        QCOMPARE(venue.ask("POST stop", R"({"preset": "Warm up"})").text(),
                 R"(200 {"stopped": ["Warm up"]})");
        QCOMPARE(venue.ask("POST stop", R"({"preset": "Warm up"})").status, 403);
    }

    void itsEventsAndFailuresNameNothingElse()
    {
        WebVenue venue;
        venue.key = venue.addLectern();
        QCOMPARE(venue.ask("GET presets").status, 200);
        HttpClient stream(venue.port);
        stream.write(HttpClient::request("GET events", venue.key));
        QByteArray heard;
        const auto hears = [&](const QByteArray &text) {
            return waitUntil([&] { return (heard += stream.readAll()).contains(text); });
        };
        QVERIFY(hears(R"("group": "lectern")"));
        QCOMPARE(venue.run("recall Scan --no-wait").status, 0);
        QCOMPARE(venue.ask("POST recall", R"({"preset": "Warm up"})").status, 202);
        QVERIFY(hears(R"("step": 2)"));
        QCOMPARE(venue.ask("POST stop").status, 200);

        QCOMPARE(venue.run("relay off 4").status, 0);
        QCOMPARE(venue.run("lock 3 4 --device power").status, 0);
        const HttpReply locked = venue.ask("POST recall", R"({"preset": "Talk"})");
        VERIFY_HAS(locked.text(), "Not all of it was done, since something is locked");
        venue.ask("POST recall", R"({"preset": "Warm up"})");
        QVERIFY(hears("Not all of it was done"));
        venue.files.write("presets/talk.json",
                          venue.files.read("presets/talk.json").replace(R"("1": 2)", R"("9": 2)"));
        const HttpReply broken = venue.ask("POST recall", R"({"preset": "Talk"})");
        QCOMPARE(broken.status, 400);
        QVERIFY(hears("This cannot be recalled now"));
        QCOMPARE(leakIn(heard + locked.body + broken.body), "");
        QVERIFY(!heard.contains("event: device") && !heard.contains("event: alerts"));

        venue.files.write("presets/bye.json",
                          venue.files.read("presets/bye.json").replace("Lectern", "Crew"));
        QCOMPARE(venue.ask("POST recall", R"({"preset": "Goodbye"})").status, 403);
    }

    void onlyARecallingKeyTakesAGroup()
    {
        const WebVenue venue;
        const auto stored = [&venue] {
            return *readFile(KeyRing(venue.files.path("rack.json")).path());
        };
        VERIFY_FAILS(venue.run("keys add A --may operate --group Lectern"), 2,
                     "Only a key that may recall");
        VERIFY_FAILS(venue.run("keys add A --may recall --group="), 2, "empty");
        VERIFY_HAS(venue.run("keys add A --may recall --group Lectern").err,
                   "No preset is in the group");
        VERIFY_HAS(stored(), "Lectern");
        VERIFY_HAS(venue.run("--json keys").out, R"("may": "recall", "group": "Lectern")");
        QCOMPARE(venue.run("keys remove A").status, 0);

        venue.addLectern();
        venue.holder->stop(Signal::Terminate);
        QVERIFY(!venue.run("keys add B --may recall --group LECTERN").err.contains("No preset"));
    }
};

RACKPANEL_SUITE(GroupKeyTest)

} // namespace rackpanel::test

#include "group_key_test.moc"
