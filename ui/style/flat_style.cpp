#include "ui/style/flat_style.h"

#include "ui/style/icons.h"

#include <QLabel>
#include <QPainter>
#include <QStyleOption>

namespace rackpanel::ui {
namespace {

void paintButton(const QStyleOption &option, QPainter &painter)
{
    const Theme theme(option.palette);
    const auto is = [&option](QStyle::StateFlag flag) { return option.state.testFlag(flag); };
    const auto *push = qstyleoption_cast<const QStyleOptionButton *>(&option);
    const bool isDefault = push && push->features.testFlag(QStyleOptionButton::DefaultButton);

    QColor fill = option.palette.color(QPalette::Button);
    QPen border(blend(theme.surface, theme.text, 0.28F));
    if (!is(QStyle::State_Enabled)) {
        fill = Qt::transparent;
        border = QPen(theme.line);
    } else if (is(QStyle::State_Sunken) || is(QStyle::State_On)) {
        fill = blend(fill, theme.accent, 0.28F);
        border = QPen(theme.accent);
    } else if (is(QStyle::State_MouseOver)) {
        fill = blend(fill, theme.accent, 0.12F);
    }
    if (is(QStyle::State_HasFocus))
        border = QPen(theme.accent, 2);
    else if (isDefault && is(QStyle::State_Enabled))
        border = QPen(theme.accent);

    painter.save();
    paintCard(painter, option.rect, fill, border);
    painter.restore();
}

/// Fusion's own outlines vanish in a dark palette.
void paintOutline(const QStyleOption &option, QPainter &painter, float strength)
{
    const Theme theme(option.palette);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(option.state.testFlag(QStyle::State_HasFocus)
                       ? theme.accent
                       : blend(theme.surface, theme.text, strength));
    painter.setBrush(Qt::NoBrush);
    painter.drawRoundedRect(QRectF(option.rect).adjusted(0.5, 0.5, -0.5, -0.5), 2, 2);
    painter.restore();
}

} // namespace

void FlatStyle::polish(QWidget *widget)
{
    QProxyStyle::polish(widget);
    // Tooltips contain user text, which Qt would otherwise interpret as markup.
    if (auto *tip = qobject_cast<QLabel *>(widget); tip && tip->windowType() == Qt::ToolTip)
        tip->setTextFormat(Qt::PlainText);
}

void FlatStyle::drawPrimitive(PrimitiveElement element, const QStyleOption *option,
                              QPainter *painter, const QWidget *widget) const
{
    if (element == PE_PanelButtonCommand || element == PE_PanelButtonTool) {
        paintButton(*option, *painter);
        return;
    }
    if (element == PE_FrameStatusBarItem)
        return;
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    if (element == PE_IndicatorCheckBox || element == PE_FrameLineEdit)
        paintOutline(*option, *painter, element == PE_IndicatorCheckBox ? 0.5F : 0.28F);
}

void FlatStyle::drawControl(ControlElement element, const QStyleOption *option, QPainter *painter,
                            const QWidget *widget) const
{
    if (element == CE_ToolBar)
        painter->fillRect(option->rect.adjusted(0, option->rect.height() - 1, 0, 0),
                          Theme(option->palette).line);
    else
        QProxyStyle::drawControl(element, option, painter, widget);
}

QSize FlatStyle::sizeFromContents(ContentsType type, const QStyleOption *option, const QSize &size,
                                  const QWidget *widget) const
{
    const QSize plain = QProxyStyle::sizeFromContents(type, option, size, widget);
    if (type == CT_ItemViewItem)
        return plain + QSize(12, 4);
    return type == CT_PushButton ? plain + QSize(8, 4) : plain;
}

QIcon FlatStyle::standardIcon(StandardPixmap which, const QStyleOption *option,
                              const QWidget *widget) const
{
    if (which == SP_TitleBarCloseButton || which == SP_DockWidgetCloseButton
        || which == SP_LineEditClearButton)
        return icon("close", &Theme::muted);
    return QProxyStyle::standardIcon(which, option, widget);
}

int FlatStyle::styleHint(StyleHint hint, const QStyleOption *option, const QWidget *widget,
                         QStyleHintReturn *returnData) const
{
    if (hint == SH_DialogButtonBox_ButtonsHaveIcons || hint == SH_EtchDisabledText)
        return 0;
    return QProxyStyle::styleHint(hint, option, widget, returnData);
}

} // namespace rackpanel::ui
