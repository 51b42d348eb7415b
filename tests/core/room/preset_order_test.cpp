#include "core/config/rack_file.h"
#include "tests/support/remarks.h"
#include "tests/support/scratch.h"
#include "tests/support/stored_room.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class PresetOrderFileTest : public QObject
{
    Q_OBJECT

    static QByteArray with(const QByteArray &name, const QByteArray &keys)
    {
        return presetText(name).replace(R"("name")", keys + R"("name")");
    }

    static QString namesIn(const StoredRoom &room)
    {
        QStringList names;
        for (const PresetIndex::Entry &entry : QList(room.presets().entries()))
            names << entry.name;
        return names.join(' ');
    }

private slots:
    void orderComesFirstThenNamesAndAGroupStaysTogether()
    {
        const Scratch files;
        for (const auto &[name, keys] :
             QList<std::pair<QByteArray, QByteArray>>{{"A10", ""},
                                                      {"A9", ""},
                                                      {"B", R"("order": 3, )"},
                                                      {"C", R"("order": "2,5", )"},
                                                      {"D", R"("group": "Stage", "order": 9, )"},
                                                      {"E", R"("group": " stage", "order": 1, )"},
                                                      {"F", R"("group": "Stage", )"},
                                                      {"G", R"("group": "Bar", )"}})
            files.write("presets/" + name + ".json", with(name, keys));
        const StoredRoom room(files.path("rack.json"));
        QCOMPARE(namesIn(room), "E D F C B A9 A10 G");
        QCOMPARE(room.presets().groups(), QStringList({"stage", "Bar"}));
    }

    void confirmTakesTheUsualWords()
    {
        for (const char *word : {"true", R"("true")", R"("Yes")", "1"})
            QVERIFY2(parsePreset(with("A", QByteArray(R"("confirm": @, )").replace('@', word)), "a")
                         ->confirm,
                     word);
        QVERIFY(!parsePreset(with("A", R"("confirm": "no", )"), "a")->confirm);
    }

    void anOlderNoteUnderANewKeyIsKept()
    {
        Result<Preset> preset = parsePreset(
            with("A", R"("order": "ask Kim", "confirm": "with the hall", "group": ["x"], )"), "a");
        VERIFY_OK(preset);
        QCOMPARE(remarks(preset), "");
        QVERIFY(preset->place == PresetPlace() && !preset->confirm);
        VERIFY_HAS(toBytes(*preset), R"("order": "ask Kim")");
        preset->place = {"Stage", 2};
        preset->confirm = true;
        const QByteArray saved = toBytes(*preset);
        for (const char *part : {R"("order": "ask Kim")", R"("order": 2)", "with the hall"})
            VERIFY_HAS(saved, part);

        const Result<RackConfig> rack = parseRack(rackText("", R"("name": {"de": "Saal"})"), "r");
        VERIFY_OK(rack);
        QCOMPARE(remarks(rack), "");
        VERIFY_HAS(toBytes(*rack), "Saal");
    }

    void arrangingKeepsCopiesAsOneAndSkipsABrokenFile()
    {
        const Scratch files;
        files.write("presets/a.json", presetText("A"));
        files.write("presets/a copy.json", presetText("A"));
        files.write("presets/b.json", "{ half");
        files.write("presets/c.json", presetText("C"));
        files.write("presets/notes.json", R"({"my": "notes"})");
        const StoredRoom room(files.path("rack.json"));
        QList<PresetIndex::Entry> wanted = room.presets().entries();
        std::ranges::reverse(wanted);
        VERIFY_OK(room.edit(arrangePresets(wanted)));
        QCOMPARE(namesIn(room), "C A b notes");
        QCOMPARE(files.read("presets/a copy.json"), files.read("presets/a.json"));
        QCOMPARE(files.read("presets/notes.json"), R"({"my": "notes"})");
        QCOMPARE(files.read("presets/b.json"), "{ half");
    }
};

RACKPANEL_SUITE(PresetOrderFileTest)

} // namespace rackpanel::test

#include "preset_order_test.moc"
