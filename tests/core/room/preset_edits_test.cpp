#include "tests/support/disk_faults.h"
#include "tests/support/preset_parts.h"
#include "tests/support/scratch.h"
#include "tests/support/stored_room.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class PresetEditsTest : public QObject
{
    Q_OBJECT

    static QString namesIn(const PresetIndex &presets)
    {
        QStringList names;
        for (const PresetIndex::Entry &entry : presets.entries())
            names << (entry.preset ? entry.name : '!' + entry.name);
        return names.join('|');
    }

private slots:
    void takesAnyName()
    {
        const Scratch files;
        const StoredRoom room(files.path("rack/rack.json"));
        // The last has a character of two code units where a file name is cut off.
        const QStringList names{"a/b",
                                "a:b",
                                "A B",
                                "..",
                                "../../x",
                                ".hidden",
                                "CON",
                                "-",
                                "%1",
                                "a\nc",
                                QString(400, u'舞'),
                                "हिन्दी",
                                "a\\b",
                                "😀",
                                "😁",
                                QString("../../y").leftJustified(49, 'y') + "😀"};
        for (const QString &name : names)
            VERIFY_OK(room.add({.name = name}));
        for (const QString &name : names)
            QCOMPARE(room.find(name)->name, name);
        QCOMPARE(files.list(), {"rack"});
        QCOMPARE(files.list("rack"), {"presets"});
        const QStringList stored = files.list("rack/presets");
        QCOMPARE(stored.size(), names.size());
        for (const char *file : {"a-b.json", "a-b-2.json", "con_.json", "x.json", "हिन्दी.json"})
            QVERIFY2(stored.contains(file), file);
    }

    void refusesATakenName()
    {
        const Scratch files;
        const StoredRoom room(files.path("rack.json"));
        VERIFY_OK(room.add({.name = "Café"}));
        VERIFY_HAS(room.add({.name = " CAFE\u0301"}).error().text, "already");
        VERIFY_HAS(room.add({.name = " "}).error().text, "needs a name");
        QCOMPARE(room.presets().unusedName("café"), "café 2");
        files.write("presets/copy.json", presetText("café"));
        VERIFY_HAS(room.find("Café").error().text, "Rename or delete one");
    }

    void neverWritesWhatItCannotRead()
    {
        const Scratch files;
        const StoredRoom room(files.path("rack.json"));
        VERIFY_HAS(room.add({.name = "P", .shortcut = 10}).error().text, "from 0 to 9");
        QCOMPARE(files.list(), QStringList());
    }

    void keepsWhatItReplacesAndDeletes()
    {
        const Scratch files;
        const QByteArray first = presetText("One", R"("hall": {"routes": {"1": 1}})");
        files.write("presets/mine.json", first);
        const StoredRoom room(files.path("rack.json"));
        Preset preset = *room.find("one");
        preset.name = "Two";
        QCOMPARE(room.replace(preset)->file, files.path("presets/two.json"));
        QCOMPARE(files.list("presets"), {"two.json"});
        QCOMPARE(files.read("deleted-presets/mine.json"), first);

        VERIFY_OK(room.replace(*room.find("Two")));
        QCOMPARE(files.list("deleted-presets"), {"mine.json"});

        const QByteArray second = files.read("presets/two.json");
        QCOMPARE(room.remove(files.path("presets/two.json"))->copy,
                 files.path("deleted-presets/two.json"));
        QCOMPARE(files.read("deleted-presets/two.json"), second);
        QCOMPARE(namesIn(room.presets()), "");
    }

    void keepsCommentsAndNotesOnUpdate()
    {
        const Scratch files;
        files.write("presets/p.json", presetText("P", R"(/* a */ "power": {"owner": "Jo",
            "relays": {"01": {"timer": 5, "why": "heat"}, /* b */ "2": "on" /* c */}})"));
        const StoredRoom room(files.path("rack.json"));
        Preset preset = *room.find("P");
        replaceParts(preset.parts,
                     {{.device = "power", .relays = {{1, {RelaySetting::Kind::Timer}}}}});
        VERIFY_OK(room.replace(preset));
        for (const char *part : {"/* a */", "/* b */", "/* c */", "owner", "heat", "stored"})
            VERIFY_HAS(files.read("presets/p.json"), part);
    }

    void keepsTheNotesOfADeviceThatIsLeftOut()
    {
        Preset preset = *parsePreset(presetText("P", R"("foyer": {"owner": "Jo"},
            "desk": {"routes": {"1": 7}, "note": "mine"}, "attic": {"routes": {"1": 1}})"),
                                     "p.json");
        replaceParts(preset.parts, {{.device = "hall", .routes = {{1, 1}}}});
        const QByteArray saved = toBytes(preset);
        VERIFY_HAS(saved, R"("owner": "Jo")");
        VERIFY_HAS(saved, R"("note": "mine")");
        preset = *parsePreset(saved, "p.json");
        QVERIFY(partOf(preset, "desk")->isEmpty());
        QVERIFY(!partOf(preset, "attic"));
    }

    void losesNothingWhenItCannotWrite()
    {
        SKIP_ON_WINDOWS("a full disk");
        const Scratch files;
        files.write("presets/p.json", presetText("P"));
        const StoredRoom room(files.path("rack.json"));
        Preset preset = *room.find("P");
        preset.name = "Q";
        const auto errorsWith = [&](const auto &) {
            return room.add(preset).error().text + room.replace(preset).error().text;
        };
        QCOMPARE(errorsWith(fullDisk()).count("Cannot write"), 2);
        VERIFY_HAS(errorsWith(readOnlyFolder(files.path("presets"))), "q.json: Permission denied");
        const auto removeWith = [&](const auto &) { return room.remove(preset.file); };
        QVERIFY(!removeWith(readOnlyFolder(files.path("presets"))));
        QCOMPARE(files.list("presets"), {"p.json"});
        QCOMPARE(files.read("presets/p.json"), presetText("P"));
        QCOMPARE(files.list("deleted-presets"), QStringList());
        VERIFY_OK(removeWith(fullDisk()));
    }

    void aLinkBesideItsFileIsNoSpareCopy()
    {
        SKIP_ON_WINDOWS("symlinks");
        for (const char *link : {"presets/a.json", "presets/z.json"}) {
            const Scratch files;
            QVERIFY(QFile::link(files.write("presets/m.json", presetText("P")), files.path(link)));
            const StoredRoom room(files.path("rack.json"));
            Preset preset = *room.find("P");
            preset.name = "Q";
            VERIFY_OK(room.replace(preset));
            VERIFY_HAS(files.read(link), R"("Q")");
            VERIFY_OK(room.remove(room.find("Q")->file));
            QCOMPARE(files.list("presets"), QStringList());
        }
    }

    void anExportSparesAPresetThatIsALink()
    {
        SKIP_ON_WINDOWS("symlinks");
        const Scratch files;
        files.write("presets/b.json", presetText("B"));
        QVERIFY(QFile::link(files.write("shared/a.json", presetText("A")),
                            files.path("presets/a.json")));
        const StoredRoom room(files.path("rack.json"));
        for (const char *path : {"presets/a.json", "shared/a.json"})
            QVERIFY(!exportPresetTo(files.path(path), presetText("B"), room.presets()));
        QCOMPARE(files.read("shared/a.json"), presetText("A"));
    }

    void aBrokenPresetHidesNoOther()
    {
        const Scratch files;
        const QByteArray later = presetText("Later").replace("1,", "5,");
        files.write("presets/x.json", later);
        files.write("presets/film-night.json", "{");
        files.write("presets/lecture.json", "{");
        files.write("presets/lecture-2.json", presetText("Lecture"));
        files.write("presets/Show 10.JSON", presetText(""));
        files.write("presets/b.json", presetText("show 9"));
        files.write("presets/notes.txt", "text");
        const StoredRoom room(files.path("rack.json"));
        VERIFY_OK(room.replace(*room.find("Lecture")));
        QCOMPARE(namesIn(room.presets()), "!film-night|!Later|!lecture|Lecture|show 9|Show 10");
        VERIFY_HAS(room.find("Film night").error().text, "film-night.json, line 1");
        VERIFY_HAS(room.add({.name = "Film night"}).error().text, "already");
        VERIFY_HAS(room.find("Shw").error().text, "Choose from: ");
        VERIFY_HAS(
            room.replace({.name = "Later", .file = files.path("presets/x.json")}).error().text,
            "format version 5");
        QCOMPARE(files.read("presets/x.json"), later);
    }

    void followsTheFolder()
    {
        const Scratch files;
        PresetCache cache({files.path("presets")}, {}, Disk::system());
        cache.watch();
        files.write("presets/a.json", presetText("One"));
        QTRY_COMPARE(namesIn(cache.index()), "One");
        files.write("presets/a.json", presetText("Two"));
        QTRY_COMPARE(namesIn(cache.index()), "Two");
        QVERIFY(QDir(files.path("presets")).removeRecursively());
        QTRY_COMPARE(namesIn(cache.index()), "");
        files.write("presets/b.json", presetText("Three"));
        QTRY_COMPARE(namesIn(cache.index()), "Three");
    }

    void findsTheLatestContent()
    {
        const Scratch files;
        PresetCache cache({files.path("presets")}, {}, Disk::system());
        for (int input = 1; input <= 8; ++input) {
            files.write("presets/p.json", presetText("P", R"("a": {"routes": {"1": )"
                                                              + QByteArray::number(input) + "}}"));
            QCOMPARE(partOf(*cache.refreshNow().find("P"), "a")->routes[1], input);
        }
    }
};

RACKPANEL_SUITE(PresetEditsTest)

} // namespace rackpanel::test

#include "preset_edits_test.moc"
