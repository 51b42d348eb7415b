#include "core/device/relay_card.h"
#include "tests/support/networked_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// What a live rack does while part of its file is not understood.
class HoldsTest : public QObject
{
    Q_OBJECT

    static void insert(const NetworkedRack &rig, const QByteArray &before, const QByteArray &keys)
    {
        QByteArray text = rig.files.read("rack.json");
        VERIFY_HAS(text, before);
        rig.files.write("rack.json", text.replace(before, keys + ", " + before));
    }

private slots:
    void aHeldCardOnlySwitchesOff()
    {
        NetworkedRack rig;
        insert(rig, R"("id": "b")", R"("limit": {"4": 30})");
        rig.start();
        VERIFY_HAS(rig.alerts().join('\n'), "No relay on b goes on.");
        for (const Action &action :
             {Action(SwitchRelay{true}), Action(ToggleRelay{}), Action(StartTimer{5s})}) {
            const quint64 asked = rig.ask({{"b", 5, action}, {"a", 5, SwitchRelay{true}}});
            rig.settle();
            VERIFY_HAS(rig.reports[asked].items[0].outcome.text, R"(Did you mean "limits"?)");
        }
        QCOMPARE(rig.outcome(), "a 5=on");

        VERIFY_OK(setLocked(*rig.rack, "b", {1}, true));
        rig.press("b", 4);
        rig.runFor(1s);
        rig.ask({{"b", 4, SwitchRelay{false}}, {"b", 5, SwitchRelay{true}}});
        QCOMPARE(rig.outcome(), "a 5=on, b 4=off");
        QCOMPARE(rig.alerts().size(), 1);
    }

    void theTopLevelHoldsRelaysAndNoRoutes()
    {
        NetworkedRack rig;
        insert(rig, R"("links")", R"("interlocks": [{"relays": [4, 5]}])");
        rig.start();
        rig.ask({{"a", 4, SwitchRelay{true}}, {"b", 5, SwitchRelay{true}}, {"v", 1, Route{3}}});
        QCOMPARE(rig.outcome(), "v 1=3");
    }

    void aDoubtThatComesMeanwhileStopsWhatIsWaiting()
    {
        NetworkedRack rig;
        rig.addSequence("Up", {"a 1 on", "20s", "b 2 on"});
        rig.start();
        rig.recall("Up");
        rig.runFor(1s);
        insert(rig, R"("id": "b")", R"("interlock": [{"relays": [1, 2]}])");
        VERIFY_OK(resultOfCall([&](const auto &done) { rig.rack->document().refresh(done); }));
        VERIFY_HAS(rig.alerts().join('\n'), "No relay on b goes on.");
        QCOMPARE(rig.outcome(), "a 1=on");
    }

    void aSlipTakesNoRuleFromARunningRack()
    {
        NetworkedRack rig;
        const auto rewrite = [&rig, clean = rig.files.read("rack.json")](const QByteArray &rules) {
            rig.files.write("rack.json", clean);
            insert(rig, R"("id": "b")", rules);
        };
        rewrite(R"("interlocks": [{"relays": [4, 5]}], "limits": {"6": 2}, "locked": [7])");
        rig.start();
        rewrite(R"("interlock": [{"relays": [4, 5]}], "limit": {"6": 2}, "lockd": [7])");
        VERIFY_OK(resultOfCall([&](const auto &done) { rig.rack->document().refresh(done); }));
        for (const int button : {4, 5, 6, 7}) {
            rig.press("b", button);
            rig.runFor(1s);
        }
        rig.ask({{"b", 7, SwitchRelay{false}}});
        rig.runFor(5s);
        QCOMPARE(qobject_cast<const RelayCard *>(rig.rack->device("b"))->relaysOn(), ChannelSet{7});
    }

    void aSwitcherWithAnUnclearNumberShowsNoOtherMachine()
    {
        NetworkedRack rig;
        rig.files.write("rack.json",
                        rig.files.read("rack.json").replace(R"("machine": 2)", R"("machin": 2)"));
        rig.start();
        rig.ask({{"w", 1, Route{5}}, {"v", 1, Route{3}}});
        QCOMPARE(rig.outcome(), "v 1=3");
        QCOMPARE(rig.rack->device("w")->reading(1).confirmed, std::nullopt);
        VERIFY_HAS(rig.rack->device("w")->trouble(), "machine number is not understood");
    }

    void aButtonGoesByTheLastGoodPreset_data()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("broken") << presetText("Wall").chopped(1);
        QTest::newRow("not understood") << presetText("Wall", R"("v": {"rotues": {"1": 7}})");
    }

    void aButtonGoesByTheLastGoodPreset()
    {
        QFETCH(const QByteArray, text);
        NetworkedRack rig;
        rig.files.write("presets/wall.json", presetText("Wall", R"("v": {"routes": {"1": 6}})"));
        rig.start();
        QVERIFY(presetsOf(*rig.rack).contains("Wall"));
        rig.files.write("presets/wall.json", text);
        QVERIFY(!presetsOf(*rig.rack).entries().first().isGood());
        QVERIFY(!rig.recallOf("Wall"));
        VERIFY_HAS(rig.alerts().join('\n'), "go by its last good version");
        rig.press("a", 8);
        VERIFY_HAS(rig.outcome(), "v 1=6");
    }
};

RACKPANEL_SUITE(HoldsTest)

} // namespace rackpanel::test

#include "holds_test.moc"
