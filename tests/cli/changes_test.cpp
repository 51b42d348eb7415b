#include "core/config/rack_path.h"
#include "core/rack/records/activity_log.h"
#include "core/storage/storage.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// Uses, rewiring, versions and what the log says of them.
class RoomChangesTest : public QObject
{
    Q_OBJECT

    struct Furnished : Venue
    {
        Furnished()
        {
            QFETCH_GLOBAL(const bool, held);
            edit(R"("K8090")", R"("K8090", "actions": {"8": {"recall": "Talk"}}, "locked": [6],
                "interlocks": [{"relays": [3, 5]}], "limits": {"3": 30})");
            edit(
                R"("links")",
                R"("schedule": [{"at": "3:00", "date": "2001-01-01", "recall": "Evening"}], "links")");
            files.write("presets/talk.json",
                        presetText("Talk", R"("hall": {"routes": {"1": 1, "2": 2 /* cam */}},
                "power": {"relays": {"3": "on"}})"));
            files.write("presets/evening.json", sequenceText("Evening", {">Talk", "hall 3 1"}));
            files.write("presets/other.json",
                        presetText("Other", R"("foyer": {"routes": {"1": 1}})"));
            if (held)
                hold();
        }

        QString log() const
        {
            const Result<QByteArray> bytes =
                readFile(ActivityLog::pathFor(RackPath::of(files.path("rack.json")).file));
            return bytes ? *bytes : QByteArray();
        }
        bool logs(const QString &text) const
        {
            return waitUntil([&] { return log().contains(text); });
        }
    };

private slots:
    void initTestCase_data() { Venue::addWays(); }

    void usesListsAllThatGetsThere()
    {
        const Furnished venue;
        const QString uses = venue.run("--json uses relay Fan").out;
        for (const char *part :
             {R"("kind": "preset", "name": "Talk")", R"("kind": "preset", "name": "Evening")",
              R"("kind": "schedule")", R"("kind": "button")", R"("kind": "interlock")",
              R"("kind": "limit")"})
            VERIFY_HAS(uses, part);
        QVERIFY(!uses.contains("Other") && !uses.contains(R"("lock")"));
        QCOMPARE(venue.run("uses output 8 --device hall").text(), "The lock on output 8\n");
        QCOMPARE(venue.run("uses --device foyer").text(), "The preset \"Other\"\n");
        QCOMPARE(venue.run("--json uses input 7 --device hall").text(), "{\"uses\": []}\n");
        VERIFY_HAS(venue.run("uses preset Talk").out, "A step of \"Evening\"");
        VERIFY_FAILS(venue.run("uses input 1"), 2, "--device");
        VERIFY_FAILS(venue.run("uses"), 2, "uses relay 4");
        QCOMPARE(venue.commands(), 0);
    }

    void showPrintsWhatAPresetSets()
    {
        const Furnished venue;
        VERIFY_HAS(venue.run("presets show Talk").out,
                   "Hall, output 1 (Projector): input 1 (Lectern)");
        VERIFY_HAS(venue.run("presets show Evening").out, "relay 3 (Fan)");
        VERIFY_HAS(venue.run("--json presets show Evening").out, R"("steps": [{"text": )");
    }

    void swappedInputsKeepTheirMeaning()
    {
        const Furnished venue;
        const QByteArray rack = venue.files.read("rack.json");
        const QByteArray other = venue.files.read("presets/other.json");
        VERIFY_HAS(venue.run("rewire input Lectern 4 --dry-run").out, "\"Talk\" follows");
        QCOMPARE(venue.files.read("rack.json"), rack);
        const Ending ending = venue.run("rewire input Lectern 4");
        QCOMPARE(ending.status, 0);
        VERIFY_HAS(ending.err, "Stream Deck");
        QCOMPARE(venue.commands(), 0);
        QCOMPARE(venue.files.read("presets/other.json"), other);
        VERIFY_HAS(venue.files.read("presets/talk.json"), "/* cam */");
        QCOMPARE(venue.run("recall Evening").status, 0);
        QCOMPARE(venue.video.switcher().route(1), 4);
        QCOMPARE(venue.video.switcher().route(3), 4);
        QVERIFY(venue.logs("swapped input 1 (Lectern) with input 4"));
    }

    void aLockGoesWithItsOutput()
    {
        const Furnished venue;
        QCOMPARE(venue.run("rewire output 8 1 --device hall").status, 0);
        VERIFY_FAILS(venue.run("route 2 1 --device hall"), 1, "Locked");
        QCOMPARE(venue.run("route 2 Projector").status, 0);
        QCOMPARE(venue.video.switcher().route(8), 2);
    }

    void aRelayIsRewiredWithItsRulesOnlyWhileOff()
    {
        const Furnished venue;
        QCOMPARE(venue.run("relay on 4").status, 0);
        VERIFY_FAILS(venue.run("rewire relay Fan 4"), 2, "relay 4 is on");
        QCOMPARE(venue.run("relay off 4").status, 0);
        VERIFY_FAILS(venue.run("rewire relay 3 3"), 2, "same relay");
        VERIFY_FAILS(venue.run("rewire relay 3 9"), 2, "9");
        QCOMPARE(venue.run("rewire relay Fan 4").status, 0);
        const QString uses = venue.run("uses relay 4").out;
        for (const char *part : {"\"Talk\"", "relays 4, 5", "limit of 30s for relay 4 (Fan)"})
            VERIFY_HAS(uses, part);
        QCOMPARE(venue.run("uses relay 3").text(), "Nothing uses it.\n");
    }

    void aRelayMovesToAnotherCardUnlessItIsInterlocked()
    {
        const Furnished venue;
        venue.edit(R"("links": [)",
                   R"("links": [{"port": "sim", "devices": [{"id": "stage", "model": "K8090"}]},)");
        VERIFY_FAILS(venue.run("rewire relay Fan 2 --to stage"), 2, "interlock");
        venue.edit(R"("interlocks": [{"relays": [3, 5]}], )", "");
        QCOMPARE(venue.run("rewire relay Fan 2 --to stage").status, 0);
        VERIFY_HAS(venue.run("presets show Talk").out, "stage, relay 2 (Fan)");
        VERIFY_HAS(venue.run("uses relay Fan").out, "limit of 30s");
    }

    void undoAndSequencesLeaveTheOldNumbersAlone()
    {
        const Furnished venue;
        if (!venue.holder)
            QSKIP("Only a holder has a history.");
        venue.files.write("presets/slow.json", sequenceText("Slow", {"1h", "hall 1 2"}));
        QCOMPARE(venue.run("recall Slow --no-wait").status, 0);
        VERIFY_FAILS(venue.run("rewire input 2 3 --device hall"), 2, "\"Slow\" is running");
        QCOMPARE(venue.run("stop").status, 0);
        QCOMPARE(venue.run("route Camera Projector").status, 0);
        QCOMPARE(venue.run("rewire input 1 3 --device hall").status, 0);
        VERIFY_HAS(venue.run("undo").err, "rewired");
        QCOMPARE(venue.video.switcher().route(1), 2);
    }

    void aRenameReachesASequenceThatHasAMistake()
    {
        const Furnished venue;
        venue.files.write("presets/odd.json",
                          asCurrent(sequenceText("Odd", {">Talk"}))
                              .replace(R"("name")", R"("confrim": true, "name")"));
        QCOMPARE(venue.run("presets rename Talk Speech").status, 0);
        VERIFY_HAS(venue.files.read("presets/odd.json"), "Speech");
        VERIFY_HAS(venue.files.read("presets/odd.json"), "confrim");
    }

    void aVersionBringsBackTheRackWithItsPresets()
    {
        const Furnished venue;
        QCOMPARE(venue.run("presets rename Evening Night").status, 0);
        for (int round = 0; round < 6; ++round) {
            QCOMPARE(venue.run("lock 1 --device hall").status, 0);
            QCOMPARE(venue.run("unlock 1 --device hall").status, 0);
        }
        VERIFY_HAS(venue.run("versions").out,
                   R"(Renamed the preset "Evening" to "Night" [rackctl])");
        VERIFY_HAS(venue.run("--json versions").out,
                   R"("text": "Hall, output 1 (Projector): locked", "by": "rackctl")");
        QCOMPARE(venue.run("versions restore 14").status, 0);
        QCOMPARE(venue.run("presets").out, "Evening\nOther\nTalk\n");
        VERIFY_HAS(venue.run("uses preset Evening").out, "The schedule");
        QCOMPARE(venue.run("versions restore 2").status, 0);
        QCOMPARE(venue.run("presets").out, "Night\nOther\nTalk\n");
        QCOMPARE(venue.commands(), 0);
    }

    void aVersionGivesNoLimitToARelayThatIsOn()
    {
        Venue venue;
        venue.edit(R"("id": "power")", R"("limits": {"1": "1s"}, "id": "power")");
        QCOMPARE(venue.run("rewire relay 1 6").status, 0);
        venue.hold();
        QCOMPARE(venue.run("relay on 1").status, 0);
        VERIFY_FAILS(venue.run("versions restore 2"), 2, "is on. Switch it off first.");
        QCOMPARE(venue.relaysOn(), "1");
        QCOMPARE(venue.run("relay off 1").status, 0);
        QCOMPARE(venue.run("versions restore 2").status, 0);
    }

    void aPresetInUseIsDeletedOnlyByForce()
    {
        const Furnished venue;
        VERIFY_FAILS(venue.run("presets delete Evening"), 2, "The schedule");
        VERIFY_FAILS(venue.run("presets delete Talk"), 2, "Button 8");
        QCOMPARE(venue.files.list("presets").size(), 3);
        QCOMPARE(venue.run("presets delete Other").status, 0);
        VERIFY_HAS(venue.run("presets delete Evening --force").err, "will fail");
        QCOMPARE(venue.files.list("presets"), {"talk.json"});
    }

    void savingKeepsWhatCouldNotBeRead()
    {
        const Furnished venue;
        venue.edit(venue.power.port().toUtf8(),
                   venue.files.path("unplugged").toUtf8().replace('\\', '/'));
        QCOMPARE(venue.run("save Talk --force").status, 1);
        const QString shown = venue.run("presets show Talk").out;
        VERIFY_HAS(shown, "relay 3 (Fan)");
        VERIFY_HAS(shown, "foyer");
    }

    void anExportSparesATypedSheet()
    {
        const Furnished venue;
        QCOMPARE(venue.run("labels export l.csv").status, 0);
        venue.edit("Bar", "Terrace");
        QCOMPARE(venue.run("labels export l.csv").status, 0);
        const QByteArray typed = venue.files.read("l.csv").replace("Terrace", "Patio");
        venue.files.write("l.csv", typed);
        VERIFY_FAILS(venue.run("labels export l.csv"), 2, "--force");
        QCOMPARE(venue.files.read("l.csv"), typed);
        QCOMPARE(venue.run("labels export l.csv --force").status, 0);
    }

    void theLogHasEditsByHandAndTimersOnLiveRelays()
    {
        const Furnished venue;
        QCOMPARE(venue.run("relay on 1").status, 0);
        venue.edit("Bar", "Terrace");
        QCOMPARE(venue.run("timer 1 --for 5m").status, 0);
        QVERIFY(venue.logs("it was on already"));
        QVERIFY(venue.logs("relabelled output 2 (Terrace), which was \"Bar\""));
        VERIFY_HAS(venue.log(), "by hand in the file");
    }

    void theLogHasTheHoldersStartAndEndAndWhatMovedBetween()
    {
        Furnished venue;
        if (!venue.holder)
            venue.hold();
        QCOMPARE(venue.run("relay on 1").status, 0);
        QCOMPARE(venue.holder->stop(Signal::Terminate).status, 0);
        QVERIFY(venue.logs("has started watching") && venue.logs("has stopped watching"));
        venue.card().setButton(2, true);
        venue.card().setButton(2, false);
        venue.hold();
        QVERIFY(venue.logs("power, relay 2: on"));
        QCOMPARE(venue.log().count("while Rackpanel was not running"), 1);
    }
};

RACKPANEL_SUITE(RoomChangesTest)

} // namespace rackpanel::test

#include "changes_test.moc"
