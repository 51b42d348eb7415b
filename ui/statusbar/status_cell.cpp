#include "ui/statusbar/status_cell.h"

#include "ui/style/icons.h"

#include <QAbstractButton>
#include <QPainter>

namespace rackpanel::ui {

StatusCell::StatusCell(QString iconName)
    : m_iconName(std::move(iconName)), m_row(new QHBoxLayout(this))
{
    m_row->setContentsMargins(m_iconName.isEmpty() ? 8 : 28, 2, 2, 2);
    m_row->setSpacing(2);
    m_row->setSizeConstraint(QLayout::SetNoConstraint);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
}

void StatusCell::setTint(QColor Theme::*tint)
{
    if (std::exchange(m_tint, tint) != tint)
        update();
}

void StatusCell::addButton(QAbstractButton *button, const QString &name, int width)
{
    QSizePolicy policy(QSizePolicy::Fixed, QSizePolicy::Expanding);
    policy.setRetainSizeWhenHidden(true);
    button->setSizePolicy(policy);
    button->setObjectName(name);
    button->setFocusPolicy(Qt::TabFocus);
    button->setFixedWidth(width);
    m_row->addWidget(button);
}

void StatusCell::paintEvent(QPaintEvent *)
{
    if (!m_tint)
        return;
    const Theme theme(palette());
    QPainter painter(this);
    paintCard(painter, rect(), blend(theme.surface, theme.*m_tint, 0.13F));
    if (!m_iconName.isEmpty())
        paintIcon(painter, m_iconName, {15, height() / 2}, 18, theme.*m_tint);
}

void showButton(QWidget *button, bool shown)
{
    if (!shown)
        button->clearFocus();
    button->setVisible(shown);
}

} // namespace rackpanel::ui
