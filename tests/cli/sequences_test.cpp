#include "tests/cli/venue.h"
#include "tests/support/suite.h"

#include <QJsonDocument>

namespace rackpanel::test {

/// Each test runs directly and through a holder.
class SequencesTest : public QObject
{
    Q_OBJECT

    /// Starts "Up", and returns once that is in its long wait.
    static std::unique_ptr<Program> startUp(const Venue &venue)
    {
        venue.files.write("presets/up.json",
                          sequenceText("Up", {"power 1 on", "1h", "power 2 on"}));
        auto up = venue.start("recall Up");
        return up->prints("Step 2 of 3: Wait 1h") ? std::move(up) : nullptr;
    }

private slots:
    void initTestCase_data() { Venue::addWays(); }

    void showsProgressAndReturnsAtTheEnd()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.files.write("presets/s.json", sequenceText("S", {"power 3 on", "50ms", "hall 1 2"}));
        VERIFY_HAS(venue.run("recall S --dry-run").text(), "Step 2: Wait 0.05s\n");
        VERIFY_FAILS(venue.run("save S --force"), 2, "is a sequence");
        VERIFY_FAILS(venue.run("recall S --device hall"), 2, "runs whole");
        QCOMPARE(venue.commands(), 0);
        QCOMPARE(venue.run("recall S").text(),
                 "Step 1 of 3: power, relay 3 (Fan): on\nStep 2 of 3: Wait 0.05s\n"
                 "Step 3 of 3: Hall, output 1 (Projector): input 2 (Camera)\n");
        QCOMPARE(venue.relaysOn(), "3");
    }

    void anotherCallCanAlwaysEndIt()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        for (const char *line : {"stop", "stop up", "relay off all"}) {
            const auto up = startUp(venue);
            QVERIFY(up);
            VERIFY_FAILS(venue.run("recall Up"), 1, "running already");
            QCOMPARE(venue.run(line).status, 0);
            const Ending ending = up->finish();
            QCOMPARE(ending.status, 1);
            VERIFY_HAS(ending.err, "Left undone: power, relay 2: on.");
        }
        QCOMPARE(venue.relaysOn(), "");
        VERIFY_FAILS(venue.run("stop Upp"), 2, "no preset");
    }

    void thePowerDownThatEndsItRunsToItsOwnEnd()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        const auto up = startUp(venue);
        venue.files.write("presets/d.json",
                          sequenceText("Down", {"power 2 off", "300ms", "power 1 off"}));
        QCOMPARE(venue.run("recall Down").status, 0);
        QCOMPARE(venue.relaysOn(), "");
        QCOMPARE(up->finish().status, 1);
    }

    void itEndsWithItsCaller()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        for (const Signal signal : {Signal::Interrupt, Signal::Kill}) {
            startUp(venue)->stop(signal);
            QCOMPARE(venue.run("status").status, 0);
            QCOMPARE(venue.run("stop").text(), "There was nothing to stop.\n");
            QCOMPARE(venue.relaysOn(), "1");
        }
    }

    void itStaysStoppable()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        const auto up = startUp(venue);
        VERIFY_FAILS(venue.run("presets rename Up Other"), 2, "Stop it before");
        venue.files.write("rack.json", "{");
        VERIFY_HAS(venue.run("stop Up").text(), "Stopped");
        QCOMPARE(up->finish().status, 1);
    }

    void anInterruptedHolderSaysWhatItLeftUndone()
    {
        const Venue venue;
        VERIFY_HAS(startUp(venue)->stop(Signal::Interrupt).err, "Left undone");
    }

    void noWaitNeedsAHolder()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.files.write("presets/s.json", sequenceText("S", {"hall 1 2", "1s"}, true));
        QCOMPARE(venue.run("recall S --no-wait").status, held ? 0 : 2);
        QCOMPARE(venue.run("stop --json").out,
                 held ? "{\"stopped\": [\"S\"]}\n" : "{\"stopped\": []}\n");
    }

    void aScheduledScanDoesNotKeepACallFromReturning()
    {
        const Venue venue;
        venue.files.write("presets/scan.json", sequenceText("Scan", {"hall 1 2", "1s"}, true));
        venue.files.write("presets/s.json", sequenceText("S", {"power 3 on", "4s"}));
        const QByteArray time = QTime::currentTime().addSecs(3).toString("HH:mm:ss").toUtf8();
        venue.edit(
            R"("links")",
            QByteArray(R"("schedule": [{"recall": "Scan", "late": "1m", "at": "@"}], "links")")
                .replace(QByteArray("@"), time));
        QCOMPARE(venue.run("recall S").status, 0);
        VERIFY_HAS(venue.run("schedule").out, "done");
    }

    void theScheduleIsListedPausedAndKept()
    {
        QFETCH_GLOBAL(const bool, held);
        Venue venue(held);
        venue.files.write("presets/s.json", sequenceText("S", {"power 3 on"}));
        const QDateTime due = QDateTime::currentDateTime().addSecs(4);
        const QByteArray time = due.toString("HH:mm:ss").toUtf8();
        venue.edit(
            R"("links")",
            QByteArray(R"("schedule": [{"recall": "S", "at": "@"}], "links")").replace('@', time));
        const auto listed = [&venue](const QString &line) {
            return QJsonDocument::fromJson(venue.run(line + " --json").out.toUtf8());
        };
        const QString next = listed("schedule")["schedule"][0]["next"].toString();
        QCOMPARE(QDateTime::fromString(next, Qt::ISODate).toSecsSinceEpoch(),
                 due.toSecsSinceEpoch());
        if (held)
            QVERIFY(waitUntil([&venue] { return venue.relaysOn() == "3"; }));
        QCOMPARE(venue.run("schedule pause").status, 0);
        venue.holder.reset();
        QVERIFY(listed("schedule")["paused"].toBool());
        QVERIFY(!listed("schedule resume")["paused"].toBool(true));
    }
};

RACKPANEL_SUITE(SequencesTest)

} // namespace rackpanel::test

#include "sequences_test.moc"
