#include "ui/presets/preset_list.h"

#include "ui/presets/preset_model.h"
#include "ui/style/theme.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QPainter>
#include <QScrollBar>
#include <QScroller>

namespace rackpanel::ui {

PresetList::PresetList(WindowController &controller) : m_model(new PresetModel(controller, this))
{
    setAccessibleName(tr("Presets"));
    setModel(m_model);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QScroller::grabGesture(viewport());
    connect(m_model, &QAbstractItemModel::modelAboutToBeReset, this, [this] {
        m_pathsBefore = paths();
        m_scrolledBefore = verticalScrollBar()->value();
        m_currentBefore = currentIndex().data(PresetModel::PathRole).toString();
    });
    connect(m_model, &QAbstractItemModel::modelReset, this, [this] {
        const QStringList now = paths();
        selectionModel()->setCurrentIndex(
            m_model->index(
                m_currentBefore.isEmpty() ? -1 : static_cast<int>(now.indexOf(m_currentBefore))),
            QItemSelectionModel::NoUpdate);
        doItemsLayout();
        verticalScrollBar()->setValue(m_scrolledBefore);
        if (now.mid(0, m_pathsBefore.size()) != m_pathsBefore)
            MisclickGuard::suspendClicks(this);
    });
}

QStringList PresetList::paths() const
{
    QStringList all;
    for (int row = 0; row < m_model->rowCount(); ++row)
        all << m_model->entry(row).path;
    return all;
}

void paintGroupHeading(QPainter &painter, const QStyleOptionViewItem &option, const QString &name)
{
    painter.save();
    paintElided(painter, option.rect.adjusted(6, 5, -4, 0), name,
                scaled(option.font, 0.88, QFont::Bold), Theme(option.palette).muted);
    painter.restore();
}

void PresetList::paintEvent(QPaintEvent *event)
{
    QListView::paintEvent(event);
    if (m_model->rowCount() > 0)
        return;
    QPainter painter(viewport());
    painter.setPen(Theme(palette()).muted);
    painter.drawText(viewport()->rect().adjusted(12, 12, -12, -12),
                     Qt::AlignCenter | Qt::TextWordWrap, m_model->emptyText());
}

} // namespace rackpanel::ui
