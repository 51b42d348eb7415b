#include "core/room/draft.h"

#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/migration/migration.h"
#include "core/room/rack_changes.h"

#include <QDir>

namespace rackpanel {

QString summaryOf(const QList<EditLine> &lines)
{
    return lines.size() > 1
               ? Text::tr("%1, and %2 more").arg(lines.first().text, num(lines.size() - 1))
               : lines.value(0).text;
}

RackConfig &Draft::rack()
{
    return m_rack ? *m_rack : m_rack.emplace(m_room.rack);
}

Result<> Draft::checkRackIsReadable() const
{
    if (m_room.trouble.isEmpty())
        return {};
    return Error{
        Text::tr("The rack file cannot be read, so it is left alone. %1").arg(m_room.trouble)};
}

Result<> Draft::replaceRackFile(const QByteArray &bytes, const QString &note)
{
    const Result<RackConfig> replacement = parseRack(bytes, m_room.path.file);
    if (!replacement)
        return replacement.error();
    m_rack = *replacement;
    m_replacesRackFile = true;
    const QFileInfo file(m_room.path.file);
    const FileImage image(bytes);
    const bool keepsCopy = !note.isEmpty() && image.digest() != m_room.rackDigest
                           && !m_room.rackDigest.isEmpty()
                           && m_room.rackDigest != FileImage::digestOf({});
    // Even if it is the same, so that Saved names this file and no other.
    change({.path = m_room.path.file,
            .before = m_room.rackDigest,
            .after = image,
            .copyTo =
                keepsCopy ? file.dir().filePath(file.completeBaseName() + ' ' + note) : QString()});
    for (const DeviceConfig *device : m_rack->devices()) {
        const DeviceConfig *now = m_room.rack.device(device->id);
        for (const auto &[relay, limit] : device->limits.asKeyValueRange()) {
            if (now && now->limits.value(relay) != limit)
                m_plan.needsOff.append({device->id, relay, SwitchRelay{}});
        }
    }
    return {};
}

Result<> Draft::rewrite(const PresetIndex::Entry &entry, const std::function<void(Json &)> &change)
{
    Result<Json> root = parseAsCurrent(entry.image.file.bytes(), entry.path);
    if (!root)
        return root.error();
    const Json before = *root;
    change(*root);
    if (!haveSameValue(before, *root))
        this->change({entry.path, entry.image.file.digest(), FileImage(toBytes(*root))});
    return {};
}

Result<RackConfig> Draft::finishRack()
{
    if (!m_rack || m_replacesRackFile || m_room.path.file.isEmpty())
        return m_rack.value_or(m_room.rack);
    Result<RackConfig> saved = asSaved(*m_rack);
    if (!saved)
        return saved;
    const bool isMissing = m_room.rackDigest.isEmpty() && m_room.trouble.isEmpty();
    if (!isMissing && saved->source == toBytes(m_room.rack))
        return m_room.rack;
    if (const Result<> readable = checkRackIsReadable(); !readable)
        return readable.error();
    change({m_room.path.file, m_room.rackDigest, FileImage(saved->source)});
    return saved;
}

Result<Plan> Draft::finish()
{
    const Result<RackConfig> rack = finishRack();
    if (!rack)
        return rack.error();
    QMap<QString, FileImage> presets;
    for (const FileEdit &file : std::as_const(m_plan.files)) {
        // A new file has no name yet, and any will do for working out what breaks.
        const QString path = file.isNew() ? file.path + "/?" : file.path;
        if (m_room.presets.folders().contains(QFileInfo(path).path()) && path != m_room.path.file)
            presets[path] = file.after;
    }
    if (!presets.isEmpty() && m_room.presets.isFromMemory() && !m_replacesRackFile)
        return Error{
            Text::tr("Nothing was saved. %1").arg(m_room.presets.checkReach().error().text)};
    if (m_plan.lines.isEmpty())
        m_plan.lines = changesBetween(m_room.rack, *rack);
    m_plan.breaks = breakageOf(m_room, *rack, presets);
    m_plan.folders = m_room.presets.folders();
    m_plan.basis = m_room.digest();
    return m_plan;
}

RoomEdit ofRack(const RackEdit &change)
{
    return [change](Draft &draft) { return change(draft.rack()); };
}

Result<Plan> planOf(const RoomEdit &edit, const Room &room)
{
    Draft draft(room);
    const Result<> made = edit(draft);
    return made ? draft.finish() : made.error();
}

} // namespace rackpanel
