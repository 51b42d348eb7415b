#include "ui/statusbar/status_cell.h"

#include "ui/style/icons.h"
#include "ui/widgets/controls.h"

#include <QAbstractButton>
#include <QHBoxLayout>
#include <QPainter>

namespace rackpanel::ui {

StatusCell::StatusCell(const QString &name, QString iconName)
    : m_iconName(std::move(iconName)),
      m_text(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::TwoLines))
{
    m_text->setObjectName(name);
    m_text->setFont(scaled(font(), 0.92));
    auto *row = createLayout<QHBoxLayout>(this, {m_iconName.isEmpty() ? 8 : 28, 2, 2, 2}, 2);
    row->setSizeConstraint(QLayout::SetNoConstraint);
    row->addWidget(m_text, 1);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_tick.setSingleShot(true);
    m_tick.callOnTimeout(this, &StatusCell::refresh);
}

void StatusCell::setText(const QString &text, QColor Theme::*tint)
{
    m_text->setText(text);
    if (text.isEmpty())
        tint = nullptr;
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
    layout()->addWidget(button);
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

} // namespace rackpanel::ui
