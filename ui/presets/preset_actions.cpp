#include "ui/presets/preset_actions.h"

#include "core/labels/hub_text.h"
#include "core/model/comparison.h"
#include "core/room/edits.h"
#include "core/storage/storage.h"
#include "ui/controller/device_picker.h"
#include "ui/controller/edit_dialog.h"
#include "ui/presets/preset_editor.h"
#include "ui/presets/preset_heading.h"
#include "ui/presets/sequence_editor.h"
#include "ui/widgets/controls.h"
#include "ui/wiring/wiring_actions.h"

#include <QDir>
#include <QFormLayout>

namespace rackpanel::ui {

void PresetActions::afterReading(const std::function<void()> &then)
{
    if (std::exchange(m_reading, true))
        return;
    QStringList online;
    for (const DeviceConfig *device : m_controller.config().devices()) {
        if (m_controller.state().device(device->id).isOnline())
            online << device->id;
    }
    m_controller.seat().read(online, ReadDepth::Settings, this, [this, then] {
        m_reading = false;
        then();
    });
}

void PresetActions::saveCurrent()
{
    afterReading([this] { editPreset(m_controller, std::nullopt, m_pane); });
}

void PresetActions::newSequence()
{
    (new SequenceEditor(m_controller, {}, m_pane))->open();
}

void PresetActions::edit(const QString &path)
{
    const Result<Preset> preset = readPreset(path);
    if (!m_controller.check(preset))
        return;
    if (preset->isSequence())
        (new SequenceEditor(m_controller, *preset, m_pane))->open();
    else
        editPreset(m_controller, *preset, m_pane);
}

void PresetActions::update(const QString &path)
{
    afterReading([this, path] {
        Result<Preset> preset = readPreset(path);
        if (preset && preset->isSequence())
            preset = Error{tr("A sequence is no one state of the rack. Edit its steps instead.")};
        if (!m_controller.check(preset))
            return;
        QStringList kept;
        QList<Change> changes = toChanges(preset->parts);
        for (Change &change : changes) {
            // Keep a value that still applies, so that a timer is not shortened to its time left.
            const std::optional<Action> now = holds(change, m_controller.state())
                                                  ? change.action
                                                  : valueToSave(change, m_controller.state());
            if (now)
                change.action = *now;
            else
                kept << tr("Not known, so kept as it was: %1")
                            .arg(toText(change, m_controller.config()));
        }
        QList<PresetPart> parts =
            toParts(changes + divergingFollowerRoutes(changes, m_controller.state()));
        // Keep the parts that set nothing, since they may hold the user's notes.
        std::ranges::copy_if(
            preset->parts, std::back_inserter(parts), [&parts](const PresetPart &part) {
                return std::ranges::count(parts, part.device, &PresetPart::device) == 0;
            });
        const auto replace = [parts](Preset &stored) {
            replaceParts(stored.parts, parts);
            return Result<>();
        };
        const auto tell = [this, kept, name = preset->name](const Saved &saved) {
            const QString text = saved.copy.isEmpty()
                                     ? tr("\"%1\" is as the rack is already.").arg(name)
                                     : tr("\"%1\" is updated. The earlier version is kept as %2.")
                                           .arg(name, saved.copy);
            emit m_controller.noticed(
                {.level = Notice::Level::Info, .lines = QStringList{text} + kept});
        };
        saveEdit(m_controller, m_pane, changePreset(path, replace), {tell});
    });
}

void PresetActions::rename(const QString &path)
{
    const Result<Preset> shown = readPreset(path);
    if (!m_controller.check(shown))
        return;
    auto *dialog = new EditDialog(tr("Rename Preset"), m_controller, m_pane);
    const QLineEdit *field = dialog->addField(tr("New name"), shown->name);
    dialog->setEdit(tr("Rename"), [this, path, field, name = shown->name]() -> Result<RoomEdit> {
        if (const Result<> idle = checkRenamable(name, m_controller.seat().sequences()); !idle)
            return idle.error();
        return renamePreset(path, field->text().trimmed());
    });
    dialog->open();
}

void PresetActions::regroup(const QString &path)
{
    const Result<Preset> shown = readPreset(path);
    if (!m_controller.check(shown))
        return;
    auto *dialog = new EditDialog(tr("Move to Group"), m_controller, m_pane);
    dialog->setManualPage("operating.md#groups-and-order");
    QComboBox *box = createGroupBox(m_controller, shown->place.group);
    dialog->addText(tr("Choose a group for \"%1\", or type a new one.").arg(shown->name));
    dialog->body().addWidget(box);
    dialog->setEdit(tr("Move"), [path, box] {
        return changePreset(path, [group = box->currentText()](Preset &preset) {
            preset.place = movedTo(preset.place, group);
            return Result<>();
        });
    });
    box->setFocus();
    dialog->open();
}

void PresetActions::showUses(const QString &path)
{
    if (const PresetIndex::Entry *entry = m_controller.seat().presets().index().entryAt(path))
        showUsesOfPreset(m_controller, entry->name, m_pane);
}

void PresetActions::addCopyOf(const QString &path)
{
    add(readPreset(path));
}

void PresetActions::add(const Result<Preset> &preset)
{
    if (!m_controller.check(preset))
        return;
    const auto addCopy = [original = *preset](Draft &draft) {
        const PresetIndex &presets = draft.room().presets;
        Preset copy = original;
        copy.name = presets.unusedName(copy.name);
        if (std::ranges::any_of(presets.entries(), [&copy](const PresetIndex::Entry &entry) {
                return entry.preset && entry.preset->shortcut == copy.shortcut;
            }))
            copy.shortcut = 0;
        return addPreset(copy)(draft);
    };
    const auto tell = [this, remark = remarksOn(*preset).value(0)](const Saved &saved) {
        m_controller.inform((summaryOf(saved.plan.lines) + ". " + remark).trimmed());
    };
    saveEdit(m_controller, m_pane, addCopy, {tell});
}

void PresetActions::remove(const QString &path)
{
    const PresetIndex::Entry *entry = m_controller.seat().presets().index().entryAt(path);
    if (!entry)
        return;
    const auto tell = [this, name = entry->name,
                       isReadable = bool(entry->preset)](const Saved &saved) {
        emit m_controller.noticed(
            {.level = Notice::Level::Info,
             .lines = {tr("Deleted \"%1\". A copy is kept as %2.").arg(name, saved.copy)},
             .verb = isReadable ? tr("Restore") : QString(),
             .act = [this, copy = saved.copy] { addCopyOf(copy); }});
    };
    saveEdit(m_controller, m_pane, deletePreset(path),
             {.then = tell, .title = tr("Delete Preset"), .verb = tr("Delete Anyway")});
}

void PresetActions::exportFile(const QString &path)
{
    askFile(m_pane, FileUse::Save, tr("Export Preset"),
            QDir::home().filePath(QFileInfo(path).fileName()), "json",
            [this, path](const QString &target) {
                const Result<QByteArray> bytes = readFile(path);
                if (m_controller.check(bytes)
                    && m_controller.check(
                        exportPresetTo(target, *bytes, m_controller.seat().presets().index())))
                    m_controller.inform(tr("Exported to %1.").arg(target));
            });
}

void PresetActions::importFile(const QString &startFolder)
{
    askFile(m_pane, FileUse::Open, tr("Import Preset"), startFolder, "json txt",
            [this](const QString &path) {
                if (const Result<QByteArray> bytes = readFile(path); bytes && isHubText(*bytes))
                    importDump(*bytes, path);
                else
                    addCopyOf(path);
            });
}

void PresetActions::importDump(const QByteArray &bytes, const QString &path)
{
    const QStringList ids = switchersFitting(bytes, m_controller.config());
    if (ids.size() < 2) {
        add(presetOfHubText(bytes, path, m_controller.config(), {}));
        return;
    }
    auto *dialog = new Dialog(tr("Import Routes"), m_pane);
    dialog->setManualPage("files.md#other-layouts");
    dialog->addText(
        tr("The file has a Videohub's routes. They become a preset, and nothing is switched."));
    auto *picker = new ComboBox;
    picker->setObjectName("device");
    listDevices(*picker, m_controller.config(), ids);
    auto *form = new QFormLayout;
    form->addRow(tr("&For"), picker);
    dialog->body().addLayout(form);
    dialog->setWork(tr("Import"), [this, bytes, path, picker] {
        add(presetOfHubText(bytes, path, m_controller.config(), picker->currentData().toString()));
        return Result<>();
    });
    dialog->open();
}

} // namespace rackpanel::ui
