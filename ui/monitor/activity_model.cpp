#include "ui/monitor/activity_model.h"

#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"

#include <QGuiApplication>
#include <QRegularExpression>

namespace rackpanel::ui {

namespace {

// The log file keeps only words, so a request's entries are told by the words of
// activity_texts.cpp.

bool endsRequest(const LogEntry &entry)
{
    static const QRegularExpression summary(R"(: \d+ of \d+ confirmed$)");
    return entry.text.contains(summary);
}

bool startsSequence(const LogEntry &entry)
{
    return entry.text.endsWith("\" has started");
}

qint64 secondsBetween(const LogEntry &earlier, const LogEntry &later)
{
    const auto timeOf = [](const LogEntry &entry) {
        return QDateTime::fromString(entry.time + 'Z', Qt::ISODate);
    };
    return earlier.time.left(16) == later.time.left(16) ? 0 : timeOf(earlier).secsTo(timeOf(later));
}

} // namespace

int ActivityModel::openRowFor(const LogEntry &entry) const
{
    const int row = startsSequence(entry) ? -1 : m_open.value(entry.by, -1);
    // A recall that a crash cut short has no last entry, and must not absorb the next one.
    const bool isAbandoned =
        row >= 0 && !m_rows[row].isSequence && secondsBetween(m_rows[row].parts.last(), entry) > 60;
    return isAbandoned ? -1 : row;
}

void ActivityModel::store(const LogEntry &entry, int row)
{
    const QString via = entry.via();
    if (row < 0 && (via.isEmpty() || endsRequest(entry))) {
        m_rows.append({entry});
        return;
    }
    if (row < 0) {
        row = m_open[entry.by] = static_cast<int>(m_rows.size());
        m_rows.append({{entry.time, startsSequence(entry) ? entry.text : via, entry.by},
                       {},
                       startsSequence(entry)});
    }
    Row &group = m_rows[row];
    group.heading.isTrouble |= entry.isTrouble;
    if (endsRequest(entry)) {
        group.heading.text = entry.text;
        group.end = entry;
        m_open.remove(entry.by);
    } else {
        group.parts << entry;
    }
}

void ActivityModel::reset(const QList<LogEntry> &entries)
{
    beginResetModel();
    m_rows.clear();
    m_open.clear();
    for (const LogEntry &entry : entries)
        store(entry, openRowFor(entry));
    endResetModel();
}

void ActivityModel::append(const LogEntry &entry)
{
    const int row = openRowFor(entry);
    const QModelIndex group = index(row, 0);
    const bool addsRow = row < 0 || !endsRequest(entry);
    if (addsRow)
        beginInsertRows(group, rowCount(group), rowCount(group));
    store(entry, row);
    if (addsRow)
        endInsertRows();
    if (row >= 0)
        emit dataChanged(group, group.siblingAtColumn(columnCount() - 1));
}

const LogEntry &ActivityModel::entry(const QModelIndex &index) const
{
    const QModelIndex group = index.parent();
    return group.isValid() ? m_rows.at(group.row()).parts.at(index.row())
                           : m_rows.at(index.row()).heading;
}

std::optional<LogEntry> ActivityModel::logged(int row) const
{
    const Row &group = m_rows.at(row);
    return group.parts.isEmpty() ? group.heading : group.end;
}

QModelIndex ActivityModel::index(int row, int column, const QModelIndex &parent) const
{
    // The id is the parent's row plus one.
    return hasIndex(row, column, parent)
               ? createIndex(row, column, static_cast<quintptr>(parent.row()) + 1)
               : QModelIndex();
}

QModelIndex ActivityModel::parent(const QModelIndex &child) const
{
    return child.internalId() == 0
               ? QModelIndex()
               : createIndex(static_cast<int>(child.internalId() - 1), 0, quintptr(0));
}

int ActivityModel::rowCount(const QModelIndex &parent) const
{
    if (!parent.isValid())
        return static_cast<int>(m_rows.size());
    return parent.internalId() == 0 && parent.column() == 0
               ? static_cast<int>(m_rows.at(parent.row()).parts.size())
               : 0;
}

QVariant ActivityModel::data(const QModelIndex &index, int role) const
{
    if (!index.isValid())
        return {};
    const LogEntry &shown = entry(index);
    if (role == Qt::DisplayRole || role == Qt::ToolTipRole) {
        const QString text =
            QStringList{shown.time.chopped(4), shown.requester(), shown.text}.at(index.column());
        return role == Qt::DisplayRole ? printable(text) : toolTipText(text);
    }
    if (role == Qt::ForegroundRole && shown.isTrouble)
        return QBrush(Theme(QGuiApplication::palette()).failed);
    if (role == Qt::DecorationRole && shown.isTrouble && index.column() == columnCount() - 1)
        return icon("warning", &Theme::failed);
    return {};
}

QVariant ActivityModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    return orientation == Qt::Horizontal && role == Qt::DisplayRole
               ? QStringList{tr("Time"), tr("By"), tr("What")}.value(section)
               : QVariant();
}

} // namespace rackpanel::ui
