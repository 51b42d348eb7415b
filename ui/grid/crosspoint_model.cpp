#include "ui/grid/crosspoint_model.h"

#include "ui/widgets/plain_text.h"

namespace rackpanel::ui {

CrosspointModel::CrosspointModel(DeviceHandle &handle, QObject *parent)
    : QAbstractTableModel(parent), m_handle(handle), m_shownRows(handle.model().outputs)
{
    connect(&handle, &DeviceHandle::changed, this, &CrosspointModel::refresh);
    connect(&handle, &DeviceHandle::reconfigured, this,
            [this] { emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1)); });
}

void CrosspointModel::refresh()
{
    WindowController &controller = m_handle.controller();
    const QStringList levels = m_handle.levels();
    for (int row = 0; row < m_shownRows.size(); ++row) {
        const int output = outputAt(row);
        const bool isLocked = !m_handle.lockReason(output).isEmpty();
        QList<LevelState> states;
        for (const QString &level : levels)
            states.append({m_handle.state(level).reading(output),
                           controller.stage().staged(level, output),
                           controller.preview().staged(level, output), isLocked});
        if (std::exchange(m_shownRows[row], states) != states)
            emit dataChanged(index(row, 0), index(row, columnCount() - 1));
    }
    if (const QMap<int, bool> &now = m_handle.state().inputSignals;
        std::exchange(m_shownSignals, now) != now)
        emit headerDataChanged(Qt::Horizontal, 0, columnCount() - 1);
}

std::optional<bool> CrosspointModel::hasSignal(int input) const
{
    const QMap<int, bool> &known = m_handle.state().inputSignals;
    return known.contains(input) ? std::optional(known[input]) : std::nullopt;
}

int CrosspointModel::rowCount(const QModelIndex &parent) const
{
    const int outputs = m_handle.model().outputs;
    return parent.isValid() ? 0 : outputs + (outputs > 1 ? 1 : 0);
}

int CrosspointModel::columnCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : m_handle.model().inputs + (m_handle.model().hasOff() ? 1 : 0);
}

Crosspoint CrosspointModel::crosspoint(const QModelIndex &index) const
{
    const int output = outputAt(index.row());
    const int input = inputAt(index.column());
    if (output == allOutputs)
        return {};
    using enum Crosspoint::State;
    const Reading reading = m_handle.reading(output);
    Crosspoint point{.staged = !m_handle.stagedOn(output, Route{input}).isEmpty(),
                     .previewed = m_handle.isPreviewed(output, Route{input}),
                     .locked = !m_handle.lockReason(output).isEmpty()};
    if (reading.confirmed == input)
        point.state = Confirmed;
    else if (reading.pending == input)
        point.state = Pending;
    else if (reading.failed == input)
        point.state = Failed;
    else if (!reading.confirmed)
        point.state = reading.lastKnown == input ? LastKnown : Unknown;
    if (point.state == Confirmed || point.state == Pending || m_handle.config().followers.isEmpty())
        return point;
    bool allKnown = true;
    for (int number = 1; const QString &level : m_handle.levels()) {
        const std::optional<int> own = m_handle.state(level).reading(output).confirmed;
        allKnown &= own.has_value();
        if (own == input)
            point.levels.insert(number);
        ++number;
    }
    if (!point.levels.isEmpty())
        point.state = Partial;
    else if (allKnown && point.state == Unknown)
        point.state = Idle;
    return point;
}

QString CrosspointModel::sourceText(int output) const
{
    const Reading reading = m_handle.reading(output);
    const auto knows = [&](const QString &level) {
        return m_handle.state(level).reading(output).confirmed.has_value();
    };
    if (!reading.confirmed && std::ranges::any_of(m_handle.levels(), knows))
        return std::ranges::all_of(m_handle.levels(), knows) ? tr("levels differ")
                                                             : tr("partly unknown");
    if (!reading.lastKnown)
        return tr("unknown");
    QString name = m_handle.config().label(LabelKind::Input, *reading.lastKnown);
    if (name.isEmpty())
        name = m_handle.config().mention(LabelKind::Input, *reading.lastKnown);
    return reading.confirmed ? name : tr("was %1").arg(name);
}

void CrosspointModel::activate(const QModelIndex &index)
{
    const int output = outputAt(index.row());
    const Route route{inputAt(index.column())};
    WindowController &controller = m_handle.controller();
    const bool isAll = output == allOutputs;
    if (crosspoint(index).staged) {
        for (const QString &level : m_handle.stagedOn(output, route))
            controller.stage().remove(level, output);
        return;
    }
    QList<Change> changes;
    for (const QString &level : m_handle.chosenLevels())
        changes += changesFor(
            level, isAll ? ChannelSet::upTo(m_handle.model().outputs) : ChannelSet{output}, route);
    controller.request(changes, isAll ? Request::Kind::Bulk : Request::Kind::Direct);
}

QString CrosspointModel::outputText(int output) const
{
    return output == allOutputs ? tr("all outputs")
                                : m_handle.config().mention(LabelKind::Output, output);
}

QString CrosspointModel::stateText(const QModelIndex &index) const
{
    const Crosspoint point = crosspoint(index);
    const std::array states{tr("not routed"),
                            tr("routed"),
                            tr("waiting for the device"),
                            tr("failed"),
                            tr("unknown"),
                            tr("unknown, last seen routed"),
                            tr("routed only on level %1").arg(toText(point.levels))};
    QStringList words{states.at(static_cast<size_t>(point.state))};
    if (point.staged)
        words << tr("staged");
    if (point.previewed)
        words << tr("in the selected preset");
    if (point.locked)
        words << tr("locked");
    return words.join(", ");
}

QString CrosspointModel::clickText(const QModelIndex &index) const
{
    const int output = outputAt(index.row());
    const int input = inputAt(index.column());
    const Crosspoint point = crosspoint(index);
    if (point.staged)
        return tr("Staged. Click to drop it.");
    if (point.locked)
        return m_handle.lockReason(output);
    const QString deed =
        input == offInput
            ? tr("disconnect %1").arg(outputText(output))
            : tr("route %1 to %2")
                  .arg(m_handle.config().mention(LabelKind::Input, input), outputText(output));
    if (m_handle.controller().isTakeMode())
        return tr("Click to stage: %1").arg(deed);
    return m_handle.isOnline() ? tr("Click to %1").arg(deed) : m_handle.offlineReason();
}

QVariant CrosspointModel::data(const QModelIndex &index, int role) const
{
    if (!index.isValid())
        return {};
    if (role == Qt::ToolTipRole)
        return toolTipText(clickText(index));
    if (role == Qt::StatusTipRole || role == Qt::AccessibleDescriptionRole)
        return clickText(index);
    if (role != Qt::AccessibleTextRole)
        return {};
    const int output = outputAt(index.row());
    const QString name =
        tr("%1 to %2")
            .arg(m_handle.config().mention(LabelKind::Input, inputAt(index.column())),
                 outputText(output));
    return output == allOutputs ? name : name + ": " + stateText(index);
}

QVariant CrosspointModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    const bool isInput = orientation == Qt::Horizontal;
    const int number = isInput ? inputAt(section) : outputAt(section);
    const QString name =
        isInput ? m_handle.config().mention(LabelKind::Input, number) : outputText(number);
    QStringList lines{name};
    if (const std::optional<bool> present = isInput ? hasSignal(number) : std::nullopt)
        lines << (*present ? tr("Has a signal") : tr("No signal"));
    if (role == Qt::DisplayRole || role == Qt::AccessibleTextRole)
        return lines.join(": ");
    if (role != Qt::ToolTipRole)
        return {};
    if (!isInput && number != allOutputs)
        lines << tr("Shows: %1").arg(sourceText(number)) << m_handle.lockReason(number);
    if (number != 0 && m_handle.controller().mayEdit())
        lines << tr("Double-click to rename.");
    lines.removeAll(QString());
    return toolTipText(lines.join('\n'));
}

} // namespace rackpanel::ui
