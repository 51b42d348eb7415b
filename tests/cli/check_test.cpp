#include "core/base/text.h"
#include "core/storage/storage.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace rackpanel::test {

/// rackctl check, and the other ways in which --port meets a real unit.
class CheckTest : public QObject
{
    Q_OBJECT

    /// Answers as someone who looks at the unit, until `questions` have been asked.
    static Ending look(Program &check, const Cable &cable, ChannelSet ownRelays = {},
                       int questions = 99)
    {
        for (qsizetype line = 0; line < questions && check.prints("\n"); ++line) {
            const QJsonObject asked =
                QJsonDocument::fromJson(check.out().split('\n').at(line).toUtf8()).object();
            QString answer = asked["ask"] == "start" ? "yes" : "done";
            if (asked["ask"] == "input") {
                const int input = cable.switcher().route(asked["output"].toInt());
                answer = input == offInput ? "off" : num(input);
            } else if (asked["ask"] == "relay") {
                answer = toText(cable.card().relaysOn() - ownRelays);
            } else if (asked.contains("passed")) {
                break;
            }
            if (line + 1 < questions)
                check.write(answer.toUtf8() + '\n');
        }
        return check.finish();
    }

private slots:
    void aSwitcherPassesAndIsPutBack_data() { Venue::addWays(); }

    void aSwitcherPassesAndIsPutBack()
    {
        QFETCH(const bool, held);
        const Venue venue(held);
        const QString before = venue.video.routes();
        const Ending ending =
            look(*venue.start("--json check --device hall --report r.json"), venue.video);
        VERIFY_HAS(ending.text(), "{\"passed\": true, \"keys\": {}}\n");
        QCOMPARE(ending.status, 0);
        QCOMPARE(venue.video.routes(), before);
        QVERIFY(venue.video.switchings() >= 5);
        // Output 8 is locked.
        QVERIFY(!venue.video.heard().contains(QRegularExpression("00 8[89] 8")));
        const QString report = venue.files.read("r.json");
        VERIFY_HAS(report, "> 00 81 88");
        QVERIFY(!report.contains(QRegularExpression("[Hh]all|Projector|Camera|video")));
    }

    void aCardsRunningLoadsAreLeftAlone()
    {
        const Venue venue;
        QCOMPARE(venue.run("relay on 2").status, 0);
        QCOMPARE(venue.run("lock 3 --device power").status, 0);
        const QString before = venue.run("status --device power").out;
        const Ending ending = look(*venue.start("--json check --device power"), venue.power, {2});
        VERIFY_HAS(ending.text(), "\"passed\": true");
        QCOMPARE(ending.out.count("\"relay\""), 6);
        QCOMPARE(venue.run("status --device power").out, before);
    }

    void theEndOfInputPutsEverythingBack()
    {
        const Venue venue;
        QCOMPARE(look(*venue.start("--json check --device power"), venue.power, {}, 2).status, 1);
        QCOMPARE(venue.power.switchings(), 2);
        QCOMPARE(venue.relaysOn(), "");
        QCOMPARE(venue.run("check --device hall", "no\n").status, 1);
        QCOMPARE(venue.video.switchings(), 0);
    }

    void itGivesWayToAnyoneElse_data() { Venue::addWays(); }

    void itGivesWayToAnyoneElse()
    {
        QFETCH(const bool, held);
        const Venue venue(held);
        const auto card = venue.start("check --device power");
        card->write("yes\n");
        QVERIFY(card->prints("Which number"));
        QCOMPARE(venue.run("relay on 2 4").status, 0);
        card->write("1\n");
        VERIFY_HAS(card->finish().err, "Something else has switched relay 2");
        QCOMPARE(venue.relaysOn(), "2, 4");

        const auto switcher = venue.start("check --device hall");
        switcher->write("yes\n1\n8\n1\noff\n1\n");
        QVERIFY(switcher->prints("front panel"));
        QCOMPARE(venue.run("route 7 4 --device hall").status, 0);
        VERIFY_HAS(switcher->finish().err, "Something else has switched output 4");
        QCOMPARE(venue.video.routes(), "1 2 3 7 5 6 7 8");
    }

    void itSaysWhatItCouldNotPutBack()
    {
        const Venue venue;
        const auto check = venue.start("check --device hall");
        check->write("yes\n1\n8\n1\noff\n");
        QVERIFY(check->prints("output 7 show"));
        venue.video.switcher().setPlugged(false);
        VERIFY_HAS(check->finish().err, "Put this back by hand");
    }

    void checkingASpareCardLeavesWhatTheRoomRemembers()
    {
        const Venue venue;
        venue.files.write("rack.json.cards",
                          R"({"version": 1, "cards": {"power": {"delay 1": 90}}})");
        QCOMPARE(look(*venue.start("--json check --device power"), venue.power).status, 0);
        VERIFY_HAS(venue.run("settings").out, "is 5s, not 1m 30s");
    }

    void aUnitThatCountsFromZeroIsFoundOut()
    {
        for (const int input : {1, 3}) {
            const Cable cable("VP-440H2");
            cable.switcher().press(input, 1);
            Program check({"--json", "check", "--port", cable.port(), "--model", "Protocol 3000",
                           "--size", "5x1", "--dialect", "route"},
                          {});
            VERIFY_HAS(look(check, cable).text(),
                       R"({"passed": false, "keys": {"first_input": 0}})");
            QCOMPARE(cable.switcher().route(1), input);
        }
    }

    void aPortOfTheDefaultRackKeepsItsRules()
    {
        const Cable card("K8090");
        QVERIFY(makeFolder(QFileInfo(defaultRackPath()).path()));
        VERIFY_OK(writeFile(
            defaultRackPath(),
            asCurrent(rackText(card.link(R"({"id": "power", "model": "K8090", "locked": [3]})")))));
        const auto removal = qScopeGuard([] { QFile::remove(defaultRackPath()); });
        const QString port = "--port " + card.port();
        VERIFY_FAILS(rackctl(port + " --model K8090 relay on 3"), 1, "Locked");
        VERIFY_FAILS(rackctl(port + " --model VS-808 route 1 1"), 2, "--ignore-rack");
        QCOMPARE(card.switchings(), 0);
        QCOMPARE(rackctl(port + " --model K8090 --ignore-rack relay on 3").status, 0);
    }

    void aServerIsKnownByAnyOfItsNames()
    {
        Program server({"simulate", "K8090", "--listen", "0"}, {});
        QVERIFY(server.prints("\n"));
        QString port = server.out().section('\n', 0, 0).section(' ', -1).trimmed();
        const QByteArray link =
            R"({"devices": [{"id": "p", "model": "K8090", "locked": [3]}], "port": "@"})";
        QVERIFY(makeFolder(QFileInfo(defaultRackPath()).path()));
        VERIFY_OK(writeFile(defaultRackPath(),
                            asCurrent(rackText(QByteArray(link).replace('@', port.toUtf8())))));
        const auto removal = qScopeGuard([] { QFile::remove(defaultRackPath()); });
        VERIFY_HAS(port.replace("127.0.0.1", "localhost"), "localhost");
        VERIFY_FAILS(rackctl("--port " + port + " --model K8090 relay on 3"), 1, "Locked");
    }

    void aServersPortHasOneOwner()
    {
        const Scratch files;
        Program server({"simulate", "K8090", "--listen", "0"}, files.path());
        QVERIFY(server.prints("\n"));
        const QString port = server.out().section('\n', 0, 0).section(' ', -1).trimmed();
        files.write(
            "rack.json",
            rackText(QByteArray(R"({"devices": [{"id": "p", "model": "K8090"}], "port": "@"})")
                         .replace('@', port.toUtf8())));
        Program holder({"--rack", "rack.json", "serve"}, files.path());
        QVERIFY(holder.prints(" is online"));
        VERIFY_FAILS(rackctl("--port " + port + " --model K8090 relay on 1"), 1, "in use");
    }
};

RACKPANEL_SUITE(CheckTest)

} // namespace rackpanel::test

#include "check_test.moc"
