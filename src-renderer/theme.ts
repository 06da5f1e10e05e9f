import { darkTheme, type GlobalThemeOverrides } from 'naive-ui';
import { computed, ref, watchEffect } from 'vue';
import { DARK_PALETTE, FONT_FAMILY, LIGHT_PALETTE } from '../src-engine/presentation/charts/palette.ts';

const darkScheme = matchMedia('(prefers-color-scheme: dark)');
const isDark = ref(darkScheme.matches);
darkScheme.addEventListener('change', (event) => (isDark.value = event.matches));

export const palette = computed(() => (isDark.value ? DARK_PALETTE : LIGHT_PALETTE));
export const baseTheme = computed(() => (isDark.value ? darkTheme : null));

export const themeOverrides = computed((): GlobalThemeOverrides => {
  const { tones, text, mutedText, background, axisLine } = palette.value;
  const accentHover = isDark.value ? '#92c7f5' : '#0b4d8a';
  return {
    common: {
      fontFamily: FONT_FAMILY,
      fontSize: '13px',
      fontSizeSmall: '13px',
      fontSizeMedium: '13px',
      heightSmall: '28px',
      heightMedium: '30px',
      borderRadius: '5px',
      primaryColor: tones.accent,
      primaryColorHover: accentHover,
      primaryColorPressed: accentHover,
      primaryColorSuppl: tones.accent,
      infoColor: tones.accent,
      errorColor: isDark.value ? '#f2938c' : '#b42318',
      textColor1: text,
      textColor2: text,
      placeholderColor: mutedText,
      borderColor: axisLine,
      inputColor: background,
      modalColor: background,
      popoverColor: background,
    },
    Checkbox: { border: `1px solid ${tones.neutral}` },
    Input: { border: `1px solid ${axisLine}`, paddingMedium: '0 8px' },
    Alert: { padding: '8px 12px', iconSize: '18px', iconMargin: '9px 8px 0 12px', closeMargin: '9px 10px 0 0' },
  };
});

// The style sheet takes the charts' font and colours from here, so that each is written once.
document.documentElement.style.setProperty('--font', FONT_FAMILY);
watchEffect(() => {
  const { background, text, mutedText, gridLine, axisLine, tones } = palette.value;
  const colours = {
    surface: background,
    text,
    muted: mutedText,
    rule: gridLine,
    border: axisLine,
    accent: tones.accent,
  };
  for (const [name, colour] of Object.entries(colours)) document.documentElement.style.setProperty(`--${name}`, colour);
});
