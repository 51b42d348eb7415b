#include "ui/monitor/log_view.h"

#include "core/base/text.h"
#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QKeyEvent>
#include <QScrollBar>

namespace rackpanel::ui {

LogModel::LogModel(QStringList headers, int capacity, QObject *parent)
    : QAbstractTableModel(parent), m_headers(std::move(headers)), m_capacity(capacity)
{
    m_batch.setSingleShot(true);
    connect(&m_batch, &QTimer::timeout, this, &LogModel::publish);
}

void LogModel::append(Row row)
{
    if (m_waiting.size() == m_capacity)
        m_waiting.pop_front();
    m_waiting.push_back(std::move(row));
    if (!m_batch.isActive())
        m_batch.start(100);
}

void LogModel::publish()
{
    if (const size_t total = m_rows.size() + m_waiting.size(); total > m_capacity) {
        const int excess = static_cast<int>(total - m_capacity);
        beginRemoveRows({}, 0, excess - 1);
        m_rows.erase(m_rows.begin(), m_rows.begin() + excess);
        endRemoveRows();
    }
    beginInsertRows({}, rowCount(), rowCount() + static_cast<int>(m_waiting.size()) - 1);
    std::ranges::move(m_waiting, std::back_inserter(m_rows));
    m_waiting.clear();
    endInsertRows();
}

void LogModel::clear()
{
    beginResetModel();
    m_batch.stop();
    m_rows.clear();
    m_waiting.clear();
    endResetModel();
}

int LogModel::rowCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_rows.size());
}

int LogModel::columnCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_headers.size());
}

QVariant LogModel::data(const QModelIndex &index, int role) const
{
    if (!index.isValid())
        return {};
    const Row &shown = row(index.row());
    if (role == Qt::DisplayRole)
        return printable(shown.cells.at(index.column()));
    if (role == Qt::ToolTipRole)
        return toolTipText(shown.cells.at(index.column()));
    if (role == Qt::ForegroundRole && (shown.trouble || shown.routine))
        return QBrush(Theme(QGuiApplication::palette())
                      .*(shown.trouble ? &Theme::failed : &Theme::muted));
    if (role == Qt::DecorationRole && shown.trouble && index.column() == columnCount() - 1)
        return icon("warning", &Theme::failed);
    return {};
}

QVariant LogModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    return orientation == Qt::Horizontal && role == Qt::DisplayRole ? m_headers.value(section)
                                                                    : QVariant();
}

LogView::LogView(QAbstractItemModel *model, const QString &name, const QStringList &samples)
{
    setModel(model);
    setAccessibleName(name);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setIconSize({14, 14});
    setSelectionMode(ExtendedSelection);
    for (int column = 0; column < samples.size(); ++column)
        setColumnWidth(column, fontMetrics().horizontalAdvance(samples[column]) + 20);
    QScrollBar *bar = verticalScrollBar();
    connect(bar, &QScrollBar::valueChanged, this,
            [this, bar](int value) { m_following = value == bar->maximum(); });
    connect(bar, &QScrollBar::rangeChanged, this, [this, bar] {
        if (m_following)
            bar->setValue(bar->maximum());
    });
}

QString LogView::text(bool selectionOnly) const
{
    QString all;
    for (QModelIndex row = model()->index(0, 0); row.isValid(); row = indexBelow(row)) {
        if (selectionOnly && selectionModel()->hasSelection() && !selectionModel()->isSelected(row))
            continue;
        QStringList cells;
        for (int column = 0; column < model()->columnCount(); ++column)
            cells << row.siblingAtColumn(column).data().toString();
        all += cells.join("  ") + '\n';
    }
    return all;
}

void LogView::copy() const
{
    QGuiApplication::clipboard()->setText(text(true));
}

void LogView::keyPressEvent(QKeyEvent *event)
{
    event->matches(QKeySequence::Copy) ? copy() : QTreeView::keyPressEvent(event);
}

} // namespace rackpanel::ui
