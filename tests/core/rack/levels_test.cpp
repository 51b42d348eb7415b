#include "core/config/rack_file.h"
#include "core/model/comparison.h"
#include "core/rack/records/history.h"
#include "core/rack/state_capture.h"
#include "core/storage/storage.h"
#include "tests/support/networked_rack.h"
#include "tests/support/remarks.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class LevelsTest : public QObject
{
    Q_OBJECT

    /// "w" follows "v".
    struct Rig : NetworkedRack
    {
        Rig()
        {
            start();
            VERIFY_OK(editDevice(rack->document(), "w", [](DeviceConfig &w) { w.follows = "V"; }));
        }

        Request recallOf(const QByteArray &devices) const
        {
            return *recallRequest(*parsePreset(presetText("P", devices), "p"), rack->config());
        }
        /// What has been switched since the last call.
        QString moves()
        {
            for (int turn = 0; turn < 3; ++turn)
                runFor(5s);
            return std::exchange(commands, {}).join(", ");
        }
    };

    static Result<RackConfig> rackWith(const QByteArray &first, const QByteArray &second)
    {
        return parseRack(
            rackText(R"({"port": "sim", "devices": [{"id": "power", "model": "K8090"}]},
            {"port": "sim", "devices": [{"id": "video", "inputs": {"1": "Desk"}, )"
                     + first + R"(}, {"id": "audio", "machine": 2, )" + second + "}]}"),
            "r");
    }

private slots:
    void levelsMoveOutputByOutputAndAreOneUndoStep()
    {
        Rig rig;
        rig.ask(changesFor("v", {1, 2}, Route{5}));
        QCOMPARE(rig.moves(), "v 1=5, w 1=5, v 2=5, w 2=5");
        rig.rack->history().undoOrRedo({}, this, [](const UndoResult &) {});
        QCOMPARE(rig.moves(), "v 1=1, w 1=1, v 2=2, w 2=2");
    }

    void breakawayMovesOneLevelAndSoDoesItsUndo()
    {
        Rig rig;
        rig.ask({{"w", 1, Route{4}}});
        QCOMPARE(rig.moves(), "w 1=4");
        rig.ask({.changes = {{"v", 1, Route{5}}}, .skipsFollowers = true});
        QCOMPARE(rig.moves(), "v 1=5");
        rig.rack->history().undoOrRedo({}, this, [](const UndoResult &) {});
        QCOMPARE(rig.moves(), "v 1=1");
    }

    void aPresetsWordOnAFollowerWins()
    {
        Rig rig;
        rig.ask(rig.recallOf(R"("v": {"routes": {"1": 5, "2": 5}}, "W": {"routes": {"1": 6}})"));
        QCOMPARE(rig.moves(), "v 1=5, w 1=6, v 2=5, w 2=5");
    }

    void aSaveOfTheLeaderKeepsWhatIsBrokenAway()
    {
        Rig rig;
        rig.ask({{"w", 1, Route{4}}});
        rig.moves();
        const Preset saved{.parts = takeSnapshot({{"v", {1, 2}}}, captureState(*rig.rack)).parts};
        rig.ask(changesFor("v", {1, 2}, Route{8}));
        rig.moves();
        rig.ask(*recallRequest(saved, rig.rack->config()));
        QCOMPARE(rig.moves(), "v 1=1, w 1=4, v 2=2, w 2=2");
    }

    void aLockOnAnyLevelHoldsThemAll()
    {
        for (const char *level : {"v", "w"}) {
            Rig rig;
            VERIFY_OK(setLocked(*rig.rack, level, {1}, true));
            rig.ask(changesFor("v", {1, 2}, Route{5}), Request::Kind::Direct);
            QCOMPARE(rig.moves(), "");
            rig.ask(changesFor("v", {1, 2}, Route{5}), Request::Kind::Bulk);
            QCOMPARE(rig.moves(), "v 2=5, w 2=5");
            rig.ask(changesFor("v", {3, 4}, Route{5}), Request::Kind::Direct);
            VERIFY_OK(setLocked(*rig.rack, level, {4}, true));
            QCOMPARE(rig.moves(), "v 3=5, w 3=5");
        }
    }

    void nothingCatchesUpByItself()
    {
        Rig rig;
        rig.switcher("w").setPlugged(false);
        const quint64 route = rig.ask({{"v", 1, Route{5}}}, Request::Kind::Direct);
        QCOMPARE(rig.moves(), "v 1=5");
        VERIFY_HAS(rig.reports[route].remarks(rig.rack->config()).join('\n'), "w: output 1 failed");
        rig.switcher("w").setPlugged(true);
        rig.switcher("v").press(7, 2);
        QCOMPARE(rig.moves(), "");
    }

    void aStallDropsEveryLevel()
    {
        Rig rig;
        rig.freeze(5s, [&rig] { rig.ask(changesFor("v", {1, 2}, Route{5})); });
        QVERIFY(!rig.moves().contains("2=5"));
    }

    void aRouteOnAFollowerEndsAScanOfItsLeader()
    {
        Rig rig;
        rig.ask(*recallRequest(*parsePreset(sequenceText("Scan", {"v 1 2", "1s"}, true), "s"),
                               rig.rack->config()));
        VERIFY_HAS(rig.moves(), "v 1=2, w 1=2");
        rig.ask({{"w", 1, Route{4}}});
        QVERIFY(rig.moves().endsWith("w 1=4"));
        QVERIFY(rig.rack->sequencer().running().isEmpty());
    }

    void aScanGoesOnWithoutOneThatHasStoppedFollowing()
    {
        Rig rig;
        rig.ask(*recallRequest(*parsePreset(sequenceText("Scan", {"1s", "v 1 2"}, true), "s"),
                               rig.rack->config()));
        VERIFY_OK(
            editDevice(rig.rack->document(), "w", [](DeviceConfig &w) { w.follows.clear(); }));
        const QString moves = rig.moves();
        QVERIFY2(moves.contains("v 1=2") && !moves.contains('w'), qPrintable(moves));
    }

    void aWaitForALeaderCoversItsFollowers()
    {
        Rig rig;
        rig.switcher("w").setPlugged(false);
        rig.ask(*recallRequest(
            *parsePreset(
                sequenceText("Up", {"1s", "v 1 2"}).replace(R"("wait": "1s")", R"("await": "v")"),
                "s"),
            rig.rack->config()));
        rig.runFor(10s);
        rig.switcher("w").setPlugged(true);
        QCOMPARE(rig.moves(), "v 1=2, w 1=2");
    }

    void whatCannotFollowIsRefused()
    {
        const QByteArray big = R"("model": "VS-808")";
        const auto cause = [](const QByteArray &first, const QByteArray &second) {
            return remarks(rackWith(first, second));
        };
        VERIFY_HAS(cause(big, R"("model": "VS-606", "follows": "video")"),
                   "8 inputs and 8 outputs");
        VERIFY_HAS(cause(big, big + R"(, "follows": "audio")"), "itself");
        VERIFY_HAS(cause(big, big + R"(, "follows": "power")"), "not a switcher");
        VERIFY_HAS(cause(big, big + R"(, "follows": "vidoe")"), "line 2");
        VERIFY_HAS(cause(big + R"(, "follows": "audio")", big + R"(, "follows": "video")"),
                   "has no followers");
    }

    void theFileOfVersion2Opens()
    {
        const Result<RackConfig> rack = parseRack(*readFile(FIXTURES_DIR "/v2/levels.json"), "r");
        VERIFY_OK(rack);
        QCOMPARE(rack->device("video")->followers, QStringList{"audio"});
    }

    void theFileKeepsNotesAndOwnLabels()
    {
        const QByteArray big = R"("model": "VS-808")";
        RackConfig rack = *rackWith(big, big + R"(, "follows": "the wall chart")");
        QCOMPARE(remarks(rack), "");
        VERIFY_HAS(toBytes(rack), R"("follows": "the wall chart")");
        rack.device("audio")->follows = "video";
        const QByteArray saved = toBytes(rack);
        VERIFY_HAS(saved, "the wall chart");
        rack = *parseRack(saved, "r");
        QCOMPARE(rack.device("audio")->label(LabelKind::Input, 1), "Desk");
        QCOMPARE(toBytes(rack).count("Desk"), 1);
        rack.remove("video");
        QCOMPARE(parseRack(toBytes(rack), "r")->device("audio")->follows, "");
    }
};

RACKPANEL_SUITE(LevelsTest)

} // namespace rackpanel::test

#include "levels_test.moc"
