#include "ui/widgets/dialog_body.h"

#include <QEvent>
#include <QScrollBar>

namespace rackpanel::ui {

DialogBody::DialogBody() : m_column(new QVBoxLayout)
{
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::NoFocus);
    m_column->setContentsMargins({});
    m_column->setSpacing(10);
    m_column->setSizeConstraint(QLayout::SetNoConstraint);
    auto *contents = new QWidget;
    contents->setLayout(m_column);
    setWidget(contents);
}

QSize DialogBody::neededSize(int width) const
{
    const QSize least = m_column->totalMinimumSize();
    return {least.width(), m_column->hasHeightForWidth() ? m_column->totalMinimumHeightForWidth(
                               std::max(width, least.width()))
                                                         : least.height()};
}

QSize DialogBody::sizeHint() const
{
    return m_column->totalSizeHint();
}

void DialogBody::fit()
{
    // Not setWidgetResizable(), which scrolls as soon as the preferred height does not fit.
    QSize room = size();
    if (neededSize(room.width()).height() > room.height())
        room.rwidth() -= verticalScrollBar()->sizeHint().width();
    if (neededSize(room.width()).width() > room.width())
        room.rheight() -= horizontalScrollBar()->sizeHint().height();
    widget()->resize(neededSize(room.width()).expandedTo(room));
}

bool DialogBody::eventFilter(QObject *watched, QEvent *event)
{
    if (watched == widget() && event->type() == QEvent::LayoutRequest) {
        emit neededSizeChanged();
        fit();
    }
    return QScrollArea::eventFilter(watched, event);
}

void DialogBody::resizeEvent(QResizeEvent *event)
{
    fit();
    QScrollArea::resizeEvent(event);
}

} // namespace rackpanel::ui
