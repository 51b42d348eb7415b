#include "ui/presets/preset_actions.h"

#include "core/labels/hub_text.h"
#include "core/model/comparison.h"
#include "core/presets/preset_uses.h"
#include "core/storage/storage.h"
#include "ui/controller/device_picker.h"
#include "ui/presets/preset_editor.h"
#include "ui/presets/preset_heading.h"
#include "ui/presets/sequence_editor.h"
#include "ui/widgets/plain_text.h"

#include <QComboBox>
#include <QDir>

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
    afterReading([this] { (new PresetEditor(m_controller, std::nullopt, m_pane))->open(); });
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
        (new PresetEditor(m_controller, *preset, m_pane))->open();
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
        QList<Change> changes;
        for (const PresetPart &part : std::as_const(preset->parts))
            changes += toChanges(part);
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
        replaceParts(preset->parts, parts);
        if (m_controller.check(m_controller.seat().presets().replace(*preset)))
            emit m_controller.noticed(
                {.level = Notice::Level::Info,
                 .lines = QStringList{tr("\"%1\" is updated. The earlier version is in %2.")
                                          .arg(preset->name,
                                               m_controller.seat().presets().deletedFolder())}
                          + kept});
    });
}

void PresetActions::rename(const QString &path)
{
    const Result<Preset> shown = readPreset(path);
    if (!m_controller.check(shown))
        return;
    askText(m_pane, tr("Rename Preset"), tr("New name"), shown->name, tr("Rename"),
            [this, path](const QString &name) -> Result<> {
                Result<Preset> preset = readPreset(path);
                if (!preset)
                    return preset.error();
                const QString oldName = std::exchange(preset->name, name);
                const Result<QString> written = m_controller.seat().updatePreset(*preset, oldName);
                return written ? Result<>() : written.error();
            });
}

void PresetActions::regroup(const QString &path)
{
    const Result<Preset> shown = readPreset(path);
    if (!m_controller.check(shown))
        return;
    auto *dialog = new Dialog(tr("Move to Group"), m_pane);
    dialog->setManualPage("operating.md#groups-and-order");
    QComboBox *box = createGroupBox(m_controller, shown->place.group);
    dialog->body().addWidget(
        new PlainLabel(tr("Choose a group for \"%1\", or type a new one.").arg(shown->name)));
    dialog->body().addWidget(box);
    dialog->setWork(tr("Move"), [this, path, box]() -> Result<> {
        Result<Preset> preset = readPreset(path);
        if (!preset)
            return preset.error();
        preset->place = movedTo(preset->place, box->currentText());
        const Result<QString> written = m_controller.seat().presets().replace(*preset);
        return written ? Result<>() : written.error();
    });
    box->setFocus();
    dialog->open();
}

Result<> PresetActions::mend(const Doubt &doubt, Mend how)
{
    const Result<Preset> preset = readPreset(doubt.file);
    const Result<Preset> better = preset ? mended(*preset, doubt, how) : preset;
    const Result<QString> written =
        better ? m_controller.seat().presets().replace(*better) : better.error();
    return written ? Result<>() : written.error();
}

void PresetActions::addCopyOf(const QString &path)
{
    add(readPreset(path));
}

void PresetActions::add(Result<Preset> preset)
{
    if (!m_controller.check(preset))
        return;
    PresetLibrary &library = m_controller.seat().presets();
    preset->name = library.unusedName(preset->name);
    if (std::ranges::any_of(library.entries(), [&preset](const PresetLibrary::Entry &entry) {
            return entry.preset && entry.preset->shortcut == preset->shortcut;
        }))
        preset->shortcut = 0;
    if (m_controller.check(library.add(*preset)))
        m_controller.inform((QStringList{tr("Added the preset \"%1\".").arg(preset->name)}
                             + remarksOn(*preset).mid(0, 1))
                                .join(' '));
}

void PresetActions::remove(const QString &path)
{
    const Result<Preset> preset = readPreset(path);
    const Result<QString> kept = m_controller.seat().presets().remove(path);
    if (!m_controller.check(kept))
        return;
    const QString text = tr("Deleted \"%1\". A copy is kept as %2.")
                             .arg(preset ? preset->name : QFileInfo(path).fileName(), *kept);
    emit m_controller.noticed(
        {.level = Notice::Level::Info,
         .lines = QStringList{text}
                  + missingPresets(m_controller.config(), m_controller.seat().presets().index()),
         .verb = preset ? tr("Restore") : QString(),
         .act = [this, copy = *kept] { addCopyOf(copy); }});
}

void PresetActions::exportFile(const QString &path)
{
    askFile(m_pane, FileUse::Save, tr("Export Preset"),
            QDir::home().filePath(QFileInfo(path).fileName()), "json",
            [this, path](const QString &target) {
                const Result<QByteArray> bytes = readFile(path);
                if (m_controller.check(bytes)
                    && m_controller.check(m_controller.seat().presets().exportTo(target, *bytes)))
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
    dialog->body().addWidget(new PlainLabel(
        tr("The file has a Videohub's routes. They become a preset, and nothing is switched.")));
    const QComboBox *picker = addDevicePicker(*dialog, m_controller.config(), ids);
    dialog->setWork(tr("Import"), [this, bytes, path, picker] {
        add(presetOfHubText(bytes, path, m_controller.config(), picker->currentData().toString()));
        return Result<>();
    });
    dialog->open();
}

} // namespace rackpanel::ui
