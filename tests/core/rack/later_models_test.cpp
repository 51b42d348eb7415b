#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/rack/rack.h"
#include "core/rack/state_capture.h"
#include "core/sim/simulated_switcher.h"
#include "tests/support/edits.h"
#include "tests/support/manual_clock.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

class LaterModelsTest : public QObject
{
    Q_OBJECT

    /// A live rack with one simulated link. Its devices are "a", "b" and so on.
    struct Room
    {
        explicit Room(const QStringList &specs)
        {
            QByteArrayList devices;
            for (const QString &spec : specs)
                devices << QByteArray(R"({"id": "@", MODEL})")
                               .replace('@', char('a' + devices.size()))
                               .replace("MODEL", modelJson(spec));
            rack = std::make_unique<Rack>(
                std::make_unique<RoomDocument>(*parseRack(
                    rackText(R"({"port": "sim", "devices": [)" + devices.join(',') + "]}"),
                    "rack")),
                clock);
            rack->goLive();
            clock.advanceUntil(
                [this] {
                    return std::ranges::all_of(rack->config().devices(),
                                               [this](const DeviceConfig *each) {
                                                   return rack->device(each->id)->isRead();
                                               });
                },
                60s);
            QObject::connect(&rack->device("a")->line(), &Line::traffic,
                             [this](const Traffic &entry) {
                                 if (entry.kind == Traffic::Kind::Sent && !entry.polling)
                                     sent << entry.meaning;
                             });
        }

        SimulatedSwitcher &unit(const QString &id = "a") const
        {
            return *qobject_cast<SimulatedSwitcher *>(rack->simulator(id));
        }
        Report submit(const QList<Change> &changes)
        {
            std::optional<Report> result;
            rack->submit({.changes = changes, .kind = Request::Kind::Bulk}, nullptr,
                         [&result](const Report &report) { result = report; });
            clock.advanceUntil([&result] { return result.has_value(); }, 60s);
            return result.value();
        }

        ManualClock clock;
        QStringList sent;
        std::unique_ptr<Rack> rack;
    };

    static QList<Change> shifted(const QString &id, const Model &model)
    {
        QList<Change> changes;
        for (int output = 1; output <= model.outputs; ++output)
            changes.append({id, output, Route{output % model.inputs + 1}});
        return changes;
    }

private slots:
    void everyModelRoutesAndReads_data()
    {
        QTest::addColumn<QString>("spec");
        for (const Model &model : allModels()) {
            const QString spec = model.name + (model.outputs == 0 ? ",size=64x64" : "");
            QStringList variants{spec};
            if (model.mayHaveAudio)
                variants << spec + ",level=audio";
            if (model.otherProtocol)
                variants = {spec + ",protocol=2000", spec + ",protocol=3000"};
            for (const QString &variant : model.speaks2000Or3000() ? variants : QStringList())
                QTest::newRow(qPrintable(variant)) << variant;
        }
        for (const char *spec :
             {"Protocol 3000,size=5x3,dialect=route", "Protocol 3000,size=5x1,dialect=route12"})
            QTest::newRow(spec) << spec;
    }

    void everyModelRoutesAndReads()
    {
        QFETCH(const QString, spec);
        const Model &model = modelOf(spec);
        Room room({spec});
        const Device &device = *room.rack->device("a");
        QCOMPARE(device.trouble(), "");
        QCOMPARE(room.submit(shifted("a", model)).count(Outcome::Kind::Confirmed), model.outputs);
        for (int output = 1; output <= model.outputs; ++output)
            QCOMPARE(room.unit().route(output, model.level), output % model.inputs + 1);
        QCOMPARE(room.submit(changesFor("a", ChannelSet::upTo(model.outputs), Route{1}))
                     .count(Outcome::Kind::Confirmed),
                 model.outputs);
        QCOMPARE(room.unit().route(model.outputs, model.level), 1);

        QCOMPARE(room.submit({{"a", 1, Route{offInput}}}).items.first().outcome.kind,
                 model.hasOff() ? Outcome::Kind::Confirmed : Outcome::Kind::Invalid);
        QCOMPARE(room.unit().route(1, model.level), model.hasOff() ? offInput : 1);
        room.unit().press(model.inputs, model.outputs, model.level);
        QVERIFY(room.clock.advanceUntil(
            [&] { return device.reading(model.outputs).confirmed == model.inputs; }, 100ms));
        QCOMPARE(device.line().health().timeouts, 0);
    }

    void levelsGoInListsOneAfterTheOther()
    {
        Room room({"Protocol 3000,size=12x12", "Protocol 3000,size=12x12,level=audio,follows=a"});
        room.submit(shifted("a", modelOf("Protocol 3000,size=12x12")));
        QCOMPARE(room.sent, QStringList({"#VID 2>1,3>2,4>3,5>4,6>5,7>6,8>7,9>8,10>9",
                                         "#AUD 2>1,3>2,4>3,5>4,6>5,7>6,8>7,9>8,10>9",
                                         "#VID 11>10,12>11,1>12", "#AUD 11>10,12>11,1>12"}));
    }

    void eachRouteOfAListHasItsOwnResult()
    {
        Room room({"Protocol 3000,size=8x8"});
        room.unit().adopt(modelOf("Protocol 3000,size=4x8"));
        const Report report =
            room.submit({{"a", 1, Route{2}}, {"a", 2, Route{7}}, {"a", 3, Route{4}}});
        QCOMPARE(report.count(Outcome::Kind::Confirmed), 2);
        VERIFY_HAS(report.items[1].outcome.text, "no such input");
    }

    void allSparesOutputsThatTheRackLeavesOut()
    {
        for (const QString name : {"VS-88H", "MTX3-16-M", "Protocol 2000", "Protocol 3000"}) {
            Room room({name + ",size=8x4"});
            room.unit().adopt(modelOf(name + ",size=8x8"));
            room.submit(changesFor("a", ChannelSet::upTo(4), Route{2}));
            QCOMPARE(room.unit().route(4), 2);
            QCOMPARE(room.unit().route(5), 5);
        }
    }

    void onlyAUnitOfKnownSizeGetsTheCommandForAll()
    {
        for (const QString name : {"VS-808", "VS-88H", "VS-606"}) {
            Room room({name});
            const ChannelSet all = ChannelSet::upTo(modelOf(name).outputs);
            QVERIFY(room.submit(changesFor("a", all, Route{2})).isComplete());
            QCOMPARE(room.sent.contains("machine 1: input 2 to all outputs"), name != "VS-606");
        }
    }

    void audioThatFollowsVideoShowsTheTruth_data()
    {
        QTest::addColumn<QString>("spec");
        for (const char *spec : {"VP-88K", "VP-88K,protocol=2000", "VS-411XS"})
            QTest::newRow(spec) << spec;
    }

    void audioThatFollowsVideoShowsTheTruth()
    {
        QFETCH(const QString, spec);
        Room room({spec, spec + ",level=audio"});
        room.unit().quirks().audioFollowsVideo = true;
        for (const auto &[moved, other, input] :
             {std::tuple("a", "b", 3), std::tuple("b", "a", 4)}) {
            room.submit({{moved, 1, Route{input}}});
            room.clock.advance(200ms);
            QCOMPARE(room.rack->device(other)->reading(1).confirmed, input);
        }
        const Report split = room.submit({{"a", 1, Route{2}}, {"b", 1, Route{3}}});
        VERIFY_HAS(split.items.first().outcome.text, "did not stay");
        room.unit().quirks().audioFollowsVideo = false;
        QCOMPARE(
            room.submit({{"a", 1, Route{2}}, {"b", 1, Route{4}}}).count(Outcome::Kind::Confirmed),
            2);
    }

    void aChainOfLargeUnitsTakesOneRecall()
    {
        QStringList specs;
        QList<Change> changes;
        for (int machine = 1; machine <= 5; ++machine) {
            specs << "Protocol 2000,size=64x64,machine=" + num(machine);
            changes +=
                shifted(QString(QChar('a' + machine - 1)), modelOf("Protocol 2000,size=64x64"));
        }
        Room room(specs);
        QCOMPARE(room.submit(changes).count(Outcome::Kind::Confirmed), 320);
        QCOMPARE(room.unit("e").route(64), 1);
    }

    void aClickWaitsForOnePollAtMost()
    {
        Room room({"Protocol 3000,size=64x64"});
        for (int round = 0; round < 50; ++round) {
            room.clock.advance(53ms * round);
            const qint64 before = room.rack->device("a")->line().health().sent;
            room.submit({{"a", 64, Route{round + 1}}});
            QCOMPARE(room.rack->device("a")->line().health().sent, before + 1);
        }
    }

    void aLockKeepsItsOutputOutOfAList()
    {
        Room room({"Protocol 3000,size=64x64"});
        VERIFY_OK(setLocked(*room.rack, "a", {64}, true));
        const Report report = room.submit(changesFor("a", ChannelSet::upTo(64), Route{2}));
        QCOMPARE(report.count(Outcome::Kind::Locked), 1);
        QCOMPARE(room.unit().route(63), 2);
        QCOMPARE(room.unit().route(64), 64);
    }

    void aSimulatedUnitOutlivesOneOfItsLevels()
    {
        Room room({"VP-88K", "VP-88K,level=audio"});
        room.submit({{"a", 1, Route{5}}});
        QCOMPARE(captureDevice(*room.rack, "b").front->routes.first(), 1);
        VERIFY_OK(edit(room.rack->document(), [](RackConfig &config) -> Result<> {
            config.remove("b");
            return {};
        }));
        QCOMPARE(room.unit().route(1), 5);
    }
};

RACKPANEL_SUITE(LaterModelsTest)

} // namespace rackpanel::test

#include "later_models_test.moc"
